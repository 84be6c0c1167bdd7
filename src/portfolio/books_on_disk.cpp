#include "portfolio/books_on_disk.h"

#include "portfolio/own_files.h"
#include "reading/recognition.h"
#include "system/files.h"
#include "text/paths.h"

namespace cobfree {

Neighbours::Reply BooksOnDisk::tell(Question question, std::string_view name) {
  return question == Question::BookIsConverted ? isConverted(name) : NoNeighbours::tell(question, name);
}

bool BooksOnDisk::isConverted(std::string_view name) {
  if (!members_) {
    members_.emplace();
    for (const std::string& folder : folders_) {
      for (const std::string& path : filesOfTree(folder))
        members_->emplace(bookKey(path), Member{path, below(folder, path)});
    }
  }
  bool vouched = false;
  for (auto [at, end] = members_->equal_range(bookKey(name)); at != end; ++at) {
    Member& member = at->second;
    if (!fitsSuffix(name, member.path)) continue;
    const std::optional<std::string> bytes = readSmallFile(member.file, kLargestFile);
    if (!bytes) return false;
    member.settings = &profile_.settingsFor(member.path);
    const Links links = readLinks(*bytes, member, {.copied = true}).links;
    if (links.kind != Links::Kind::Book) continue;
    if (links.needsFixedCaller || (!links.declares && !links.copies.empty())) return false;
    vouched = true;
  }
  return vouched;
}

}  // namespace cobfree
