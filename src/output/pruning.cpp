#include "output/pruning.h"

#include "base/text/paths.h"

namespace cobfree {
namespace {

class Pruner {
 public:
  Pruner(OutputTree& tree, const MirrorOptions& options, const Portfolio& portfolio)
      : tree_(tree), options_(options), portfolio_(portfolio) {}

  Closing run() && {
    Manifest& manifest = tree_.manifest();
    const std::size_t before = manifest.size();
    closing_.hadEarlierRun = before > 0;
    for (auto entry = manifest.begin(); entry != manifest.end();) {
      const bool listed = !options_.listedAbsent || std::ranges::binary_search(*options_.listedAbsent, entry->first);
      const bool kept = !listed || portfolio_.find(entry->first) != nullptr || keeps(entry->first, entry->second);
      entry = kept ? std::next(entry) : manifest.erase(entry);
    }
    for (const std::string& folder : thinned_) {
      try {
        tree_.removeEmptyFolders(folder);
      } catch (const std::system_error& error) {
        closing_.diagnostics.emplace_back(printable(tree_.locate(folder)),
                                          diagnose(Code::WriteFailed, {}, error.what()));
      }
    }
    const std::string folder = printable(tree_.locate({}));
    if (spared_ > 0)
      closing_.diagnostics.emplace_back(
          folder, diagnose(Code::StaleOutput, {}, fmt::format("{}, so none of {} is removed", doubt(), spared_)));
    if (2 * closing_.pruned > before)
      closing_.diagnostics.emplace_back(folder, diagnose(Code::MuchPruned, {}, closing_.pruned, before));
    return std::move(closing_);
  }

 private:
  /// Why a source that was not found may not be gone for good; empty if there is no reason.
  const std::string& doubt() {
    if (doubt_) return *doubt_;
    std::string why = portfolio_.doubt;
    BookIndex books(portfolio_);
    std::vector<bool> hasCobol(portfolio_.roots.size());
    for (std::size_t index = 0; why.empty() && index < portfolio_.members.size(); ++index) {
      const Member& member = portfolio_.members[index];
      if (!hasCobol[member.root])
        hasCobol[member.root] =
            member.named || (member.hasContent && books.linksOfMember(index).kind >= Links::Kind::Book);
    }
    for (std::size_t root = 0; why.empty() && root < hasCobol.size(); ++root) {
      // One of several sources may always have held jobs only.
      const std::string& prefix = portfolio_.roots[root].prefix;
      if (portfolio_.roots[root].outside) continue;
      const bool had = std::ranges::any_of(tree_.manifest(), [&](const auto& entry) {
        return entry.first.starts_with(prefix) && entry.second.made.record.outcome.status != Status::Skipped;
      });
      if (!hasCobol[root] && (had || std::ranges::count(portfolio_.roots, false, &Portfolio::Root::outside) == 1))
        why = fmt::format("{} holds no COBOL, as after a failed download", printable(portfolio_.roots[root].folder));
    }
    return doubt_.emplace(std::move(why));
  }

  /// False if the manifest can forget the output.
  bool keeps(const std::string& path, OutputEntry& entry) {
    using enum OutputTree::Occupant::Kind;
    const std::string place = options_.placeOf(path);
    const auto say = [&](Code code, std::string_view detail) {
      closing_.diagnostics.emplace_back(printable(tree_.locate(place)), diagnose(code, {}, detail));
    };
    try {
      const OutputTree::Occupant occupant = tree_.inspect(path, place);
      if (!doubt().empty()) {
        if (options_.checkOnly && occupant.kind != Nothing) say(Code::OutOfDate, "its source was not found");
        spared_ += options_.prune ? 1 : 0;
        return true;
      }
      if (!std::exchange(entry.gone, true)) closing_.gone.push_back(path);
      if (options_.checkOnly && occupant.kind != Nothing)
        say(Code::OutOfDate, "its source is gone; --prune removes it");
      const bool edited = occupant.kind != Ours && occupant.kind != Nothing;
      if (edited && !options_.checkOnly && (options_.prune || options_.keepsEdits))
        say(Code::StaleOutput, "it was edited after cobfree wrote it");
      if (edited || options_.checkOnly || !options_.prune) return occupant.kind != Nothing;
      if (occupant.kind == Ours) tree_.remove(place);
      closing_.pruned += occupant.kind == Ours ? 1 : 0;
      for (std::string_view folder = folderOf(place); !folder.empty(); folder = folderOf(folder))
        thinned_.emplace(folder);
      return false;
    } catch (const std::system_error& error) {
      say(Code::WriteFailed, error.what());
      return true;
    }
  }

  OutputTree& tree_;
  const MirrorOptions& options_;
  const Portfolio& portfolio_;
  Closing closing_;
  std::optional<std::string> doubt_;
  std::set<std::string> thinned_;  ///< The folders that lost an output.
  std::size_t spared_ = 0;
};

}  // namespace

Closing closeStale(OutputTree& tree, const MirrorOptions& options, const Portfolio& portfolio) {
  return Pruner(tree, options, portfolio).run();
}

void removeOutputs(OutputTree& tree, bool checkOnly, Closing& closing,
                   const std::function<bool(const std::string&)>& isStale) {
  using enum OutputTree::Occupant::Kind;
  std::erase_if(tree.manifest(), [&](const auto& entry) {
    const std::string& path = entry.first;
    if (!isStale(path)) return false;
    const auto keep = [&](Code code, std::string_view detail) {
      closing.diagnostics.emplace_back(printable(tree.locate(path)), diagnose(code, {}, detail));
      return false;
    };
    try {
      const OutputTree::Occupant::Kind kind = tree.inspect(path).kind;
      if (kind == Nothing) return true;
      if (checkOnly) return keep(Code::OutOfDate, "this run would not write it");
      if (kind != Ours) return keep(Code::OutputConflict, "it was edited after cobfree wrote it, and must not be sent");
      tree.remove(path);
      return true;
    } catch (const std::system_error& error) {
      return keep(Code::WriteFailed, error.what());
    }
  });
}

}  // namespace cobfree
