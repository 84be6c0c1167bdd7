#include "compare/merge.h"

#include "base/system/process.h"
#include "cli/setup.h"

namespace cobfree {
namespace {

/// One run of `merge`.
class MergeRun {
 public:
  explicit MergeRun(const Arguments& arguments)
      : arguments_(arguments),
        files_(arguments.operands),
        isDriver_(arguments.has("name")),
        name_(isDriver_ ? arguments.value("name") : files_[1]),
        texts_{readStream(files_[0]), readStream(files_[1]), readStream(files_[2])},
        base_(withoutConflicts(texts_[0].view())),
        shown_{printable(isDriver_ ? name_ + " (base)" : files_[0]),
               printable(isDriver_ ? name_ + " (ours)" : files_[1]),
               printable(isDriver_ ? name_ + " (theirs)" : files_[2])},
        input_{base_,
               texts_[1].view(),
               texts_[2].view(),
               {shown_[1], shown_[2]},
               arguments.number("marker-size", kUsualMarkerSize, kLongestMarker)} {}

  ExitStatus run() {
    std::optional<Merged> merged;
    try {
      merged = mergeByMeaning();
    } catch (const ProfileError& error) {
      if (!isDriver_) throw;
      printMessage(error.what());
    }
    if (!isDriver_ && !(merged && merged->bytes)) return kCannotRun;
    // Git would take an OURS that is left as it is for the result.
    if (!merged || !merged->bytes) {
      const Settings settings;
      input_.byLines = true;
      merged = merge(input_, {.path = name_, .file = name_, .settings = &settings}, kNoNeighbours);
      printMessage(
          fmt::format("{}: merged by lines, and not verified. Check it before you commit\n", printable(name_)));
      verified_ = false;
    }
    if (!merged->bytes) merged->bytes = bothWhole();
    if (merged->bytes->view() != input_.ours) replaceNamedFile(files_[1], merged->bytes->view(), digestOf(input_.ours));
    if (!merged->conflicts.empty() && !arguments_.has("quiet"))
      printMessage(fmt::format("{}: {}, between <<<<<<< and >>>>>>>\n", printable(name_),
                               counted(merged->conflicts.size(), "conflict")));
    return verified_ && merged->conflicts.empty() ? kAllWell : kFault;
  }

 private:
  static constexpr unsigned kLongestMarker = 200;

  Merged mergeByMeaning() {
    Profile profile = loadProfileOfEither(arguments_, name_, isDriver_ ? name_ : files_[0]);
    // Git starts its driver at the top of the working tree.
    const std::string top = folderOfProfileAbove(name_).value_or(isDriver_ ? "." : below(folderOf(name_), "."));
    const std::string path =
        isDriver_ ? relativePathUnder(top, name_).value_or(name_) : std::string(fileNameOf(files_[0]));
    const Member member{.path = path,
                        .file = name_,
                        .settings = &settingsOfFile(profile, path, isDriver_ ? name_ : files_[0]),
                        .named = true};
    std::vector<std::string> folders = copyFoldersOf(arguments_, profile);
    folders.push_back(top);
    const Neighbours books = booksOnDisk(std::move(folders), profile);
    Merged merged = merge(input_, member, books);
    for (std::size_t at = 0; at < shown_.size(); ++at)
      printDiagnostics(arguments_, shown_.at(at), merged.errors.at(at));
    if (merged.bytes || !merged.readable || !(isDriver_ || merged.inDoubt)) return merged;
    verified_ = false;
    return markChanges(input_, member, books);
  }

  /// For texts whose lines cannot be put into one file.
  [[nodiscard]] Bytes bothWhole() const {
    const auto marker = [&](char sign) { return std::string(input_.markerSize, sign); };
    return Bytes(fmt::format("{} {}\n{}\n{}\n{}\n{} {}\n", marker('<'), shown_[1], input_.ours, marker('='),
                             input_.theirs, marker('>'), shown_[2]));
  }

  const Arguments& arguments_;
  const std::vector<std::string>& files_;
  bool isDriver_;
  std::string name_;
  std::array<Bytes, 3> texts_;
  std::string base_;
  std::array<std::string, 3> shown_;
  MergeInput input_;
  bool verified_ = true;
};

}  // namespace

ExitStatus runMerge(const Arguments& arguments) {
  if (arguments.operands.size() != 3) throw RunError("merge needs three files: BASE OURS THEIRS");
  return MergeRun(arguments).run();
}

}  // namespace cobfree
