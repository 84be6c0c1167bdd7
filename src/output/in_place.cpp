#include "output/in_place.h"

#include "base/system/files.h"
#include "base/system/places.h"
#include "base/system/process.h"
#include "base/text/paths.h"
#include "output/backups.h"
#include "portfolio/book_index.h"

namespace cobfree {
namespace {

class InPlace : public FullDestination {
 public:
  InPlace(const Portfolio& portfolio, Direction direction, bool backup, Disk& disk)
      : portfolio_(portfolio), direction_(direction), backup_(backup) {
    for (const Portfolio::Root& root : portfolio.roots) {
      if (root.outside) break;
      const std::string folder = realPath(root.folder);
      placeOfRoot_.push_back(&places_.try_emplace(folder, root.folder, disk).first->second);
    }
  }

  /// A converted book serves callers in either form, but a fixed one only fixed callers.
  std::vector<std::vector<std::size_t>> waves(Library& library) override {
    std::vector<std::vector<std::size_t>> order = booksFirst(portfolio_, library.index());
    if (direction_ == Direction::ToFixed) std::ranges::reverse(order);
    return order;
  }

  void deliver(const Delivery& delivery, MemberResult& result) override {
    if (!delivery.conversion.converted()) return;
    const Member& member = delivery.member;
    try {
      placeOfRoot_[member.root]->backups.replace(member.path.substr(portfolio_.roots[member.root].prefix.size()),
                                                 delivery.content.bytes.view(), delivery.bytes(), backup_);
      result.written = true;
    } catch (const std::system_error& error) {
      result.outcome.diagnostics.add(diagnose(Code::WriteFailed, {}, error.what()));
    }
  }

  Closing close() override {
    for (auto& [folder, place] : places_) place.tree.finish();
    return {};
  }

 private:
  struct Place {
    Place(const std::string& folder, Disk& disk) : tree(folder, disk, OutputTree::Use::InPlace), backups(tree) {}

    OutputTree tree;
    Backups backups;
  };

  const Portfolio& portfolio_;
  Direction direction_;
  bool backup_;
  std::map<std::string, Place> places_;
  std::vector<Place*> placeOfRoot_;
};

class ExpectingNoChange : public FullDestination {
 public:
  void deliver(const Delivery& delivery, MemberResult& result) override {
    if (delivery.conversion.converted())
      result.outcome.diagnostics.add(diagnose(Code::OutOfDate, {}, "this member would be converted"));
  }
};

/// The files under `folder` that git decodes when it reads them, sorted; none if it cannot be asked.
std::vector<std::string> filesDecodedByGit(const std::string& folder) {
  const std::optional<std::string> git = folderAboveWith(folder, ".git") ? findProgram("git") : std::nullopt;
  if (!git) return {};
  const ProcessResult listed =
      runProcess({*git, "-c", "core.fsmonitor=", "ls-files", "-z", "--cached", "--others", "--", ".",
                  ":(exclude,attr:!working-tree-encoding)", ":(exclude,attr:-working-tree-encoding)",
                  ":(exclude,attr:working-tree-encoding=UTF-8)"},
                 folder, std::chrono::minutes(1));
  std::vector<std::string> files;
  for (std::string_view rest = listed.output.view(); !rest.empty();) files.emplace_back(takeUntil(rest, '\0'));
  std::ranges::sort(files);
  return files;
}

}  // namespace

std::unique_ptr<Destination> inPlace(const Portfolio& portfolio, Direction direction, bool backup, Disk& disk) {
  return std::make_unique<InPlace>(portfolio, direction, backup, disk);
}

void markUnwritable(Portfolio& portfolio) {
  std::map<std::string_view, bool> folders;
  std::map<std::string, std::vector<std::string>> decoded;
  for (Member& member : portfolio.members) {
    if (const Portfolio::Root& root = portfolio.roots[member.root]; !root.outside) {
      if (!decoded.contains(root.folder)) decoded[root.folder] = filesDecodedByGit(root.folder);
      member.decodedByGit = std::ranges::binary_search(decoded[root.folder], member.path.substr(root.prefix.size()));
    }
    const auto [folder, added] = folders.try_emplace(folderOf(member.file));
    if (added) folder->second = isWritableFolder(std::string(folder->first));
    member.writable = member.selected && folder->second;
  }
}

std::unique_ptr<Destination> expectingNoChange() { return std::make_unique<ExpectingNoChange>(); }

}  // namespace cobfree
