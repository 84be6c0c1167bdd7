#include "sync/letter_case.h"

#include <unordered_map>

#include "base/system/places.h"
#include "base/text/characters.h"
#include "portfolio/own_files.h"

namespace cobfree {

void allowForLetterCase(OutputTree& tree, Ledger* ledger, Portfolio& portfolio) {
  if (!ignoresCase(tree.locate(kStateFolder))) return;
  std::unordered_map<std::string, const Member*> byFoldedPath;
  for (Member& member : portfolio.members) {
    if (!member.hasContent || member.outside) continue;
    const auto [first, added] = byFoldedPath.try_emplace(foldCase(member.path), &member);
    if (added) continue;
    member.found = {};
    member.found.add(diagnose(Code::NameClash, {}, printable(first->second->path)));
    member.hasContent = false;
  }
  Manifest& manifest = tree.manifest();
  for (auto entry = manifest.begin(); entry != manifest.end();) {
    const auto current = entry++;
    const auto heir = byFoldedPath.find(foldCase(current->first));
    if (heir == byFoldedPath.end() || heir->second->path == current->first) continue;
    const std::string& path = heir->second->path;
    if (tree.writes() && statusOf(tree.locate(path)))
      tree.disk().rename(tree.locate(current->first), tree.locate(path));
    auto moved = manifest.extract(current);
    if (ledger != nullptr && ledger->ownerOf(moved.key()) == moved.key()) ledger->rename(moved.key(), path);
    moved.key() = path;
    manifest.insert(std::move(moved));
  }
}

}  // namespace cobfree
