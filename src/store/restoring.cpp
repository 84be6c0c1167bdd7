#include "store/restoring.h"

#include "text/paths.h"
#include "verify/verify.h"

namespace cobfree {
namespace {

class Restorer {
 public:
  Restorer(OutputTree& tree, Disk& disk, Profile& profile, bool force)
      : tree_(tree),
        backups_(tree, disk),
        profile_(profile),
        force_(force),
        left_(backups_.list()),
        replacements_(backups_.replacements()) {}

  void run(bool programs) {
    std::erase_if(left_, [&](const auto& entry) {
      try {
        return restore(entry.first, entry.second, programs);
      } catch (const std::system_error& error) {
        result_.faults.emplace_back(printable(tree_.locate(entry.first)),
                                    diagnose(Code::WriteFailed, {}, error.what()));
        return true;
      }
    });
  }

  [[nodiscard]] const Restored& result() const { return result_; }

 private:
  /// False if it is left for later.
  bool restore(const std::string& path, const std::vector<std::string>& files, bool programsOnly) {
    const OutputTree::Occupant occupant = tree_.inspect(path);
    if (occupant.kind == OutputTree::Occupant::Kind::Nothing || occupant.kind == OutputTree::Occupant::Kind::NotAFile) {
      if (!force_ || occupant.kind != OutputTree::Occupant::Kind::Nothing)
        return refuse(path, "it is gone, or no file any more; the original is " + printable(files.back()));
      const File original = File::open(files.back());
      tree_.write(path, original.digest(), original.status().mode, {}, &original);
      ++result_.restored;
      return true;
    }
    const Bytes now = File::open(tree_.locate(path)).readAll();
    const Settings& settings = profile_.settingsFor(path);
    const Choice current = readMember(now.view(), withoutSourceKeys(settings));
    if (programsOnly && (!current.source || current.source->outline.units.empty())) return false;

    const auto& noted = replacements_[path];
    const auto exact = noted.find(occupant.digest);
    std::optional<std::string> file = exact != noted.end() ? std::optional(exact->second) : std::nullopt;
    if (!file && std::ranges::any_of(
                     files, [&](const std::string& one) { return File::open(one).digest() == occupant.digest; })) {
      ++result_.alreadyOriginal;
      return true;
    }
    for (auto one = files.rbegin(); !file && noted.empty() && one != files.rend(); ++one) {
      if (isResultOf(current, File::open(*one).readAll().view(), settings)) file = *one;
    }
    if (!file && !force_) return refuse(path, "it was edited or replaced after cobfree converted it");
    if (exact == noted.end()) backups_.save("undone", path, now.view());
    backups_.replace(path, now.view(), File::open(file.value_or(files.back())).readAll().view(), false);
    ++result_.restored;
    return true;
  }

  static Settings withoutSourceKeys(const Settings& settings) {
    Settings plain;
    plain.format.rightMargin = settings.format.rightMargin;
    plain.format.amendments.keepsNumbers = true;
    return plain;
  }

  /// Release 1.0.0 did not note which original a result was made from, so the texts must tell. It kept numbers that are
  /// now dropped, so IDs do not count.
  static bool isResultOf(const Choice& current, std::string_view original, Settings settings) {
    const Choice old = readMember(original, settings);
    settings.idStyle = IdStyle::Drop;
    const auto counts = [](const Difference& difference) { return difference.code != Code::CompilerTrap; };
    return current.source && old.source && !current.diagnostics.failed() && !old.diagnostics.failed() &&
           std::ranges::none_of(compare(*old.source, *current.source, settings, Standard::Exact), counts);
  }

  bool refuse(const std::string& path, const std::string& why) {
    result_.faults.emplace_back(printable(tree_.locate(path)), diagnose(Code::OutputConflict, {}, why));
    return true;
  }

  OutputTree& tree_;
  Backups backups_;
  Profile& profile_;
  bool force_;
  std::map<std::string, std::vector<std::string>> left_;
  std::map<std::string, std::map<Digest, std::string>> replacements_;
  Restored result_;
};

}  // namespace

Restored restoreOriginals(const std::string& folder, Profile& profile, bool force, Disk& disk) {
  if (!statusOf(below(folder, OutputTree::statePath("backup")))) {
    throw RunError(fmt::format("{} has no backups. Name the folder that --in-place was given", printable(folder)));
  }
  OutputTree tree(folder, disk, OutputTree::Use::InPlace);
  Restorer restorer(tree, disk, profile, force);
  // Fixed form can copy a converted book, but not the other way round. So the programs go back first.
  for (const bool programs : {true, false}) restorer.run(programs);
  tree.finish();
  return restorer.result();
}

}  // namespace cobfree
