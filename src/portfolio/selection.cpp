#include "portfolio/selection.h"

#include <charconv>
#include <set>

#include "base/system/files.h"
#include "base/system/places.h"
#include "base/text/paths.h"
#include "member/detect/encodings.h"
#include "member/detect/storage.h"

namespace cobfree {

namespace {

/// git puts a name with unusual bytes in quotes, and writes those as C does: `"PR\303\204MIE.cbl"`.
std::string unquoted(std::string_view name) {
  if (name.size() < 2 || !name.starts_with('"') || !name.ends_with('"')) return std::string(name);
  constexpr std::string_view kLetters = "abtnvfr";
  std::string plain;
  for (std::string_view rest = name.substr(1, name.size() - 2); !rest.empty();) {
    plain += takeUntil(rest, '\\');
    if (rest.empty()) break;
    unsigned byte = kLetters.find(rest[0]) == kNone ? byteOf(rest[0]) : '\a' + kLetters.find(rest[0]);
    const char* end = std::from_chars(rest.data(), rest.data() + std::min<std::size_t>(rest.size(), 3), byte, 8).ptr;
    plain += static_cast<char>(byte);
    rest.remove_prefix(std::max<std::size_t>(static_cast<std::size_t>(end - rest.data()), 1));
  }
  return plain;
}

/// A list may spell a member from the current folder or from its source, and it may name one that is gone.
std::string pathOfListed(const Portfolio& portfolio, const std::string& name) {
  std::string asListed = normalPath(name);
  if (portfolio.find(asListed) != nullptr && kindAt(name) == FileKind::Unknown) return asListed;
  std::vector<std::string> meanings;
  const auto addMeanings = [&](const Portfolio::Root& root, const std::string& path) {
    for (const std::string& way : root.outside ? std::vector<std::string>() : relativePathsUnder(root.folder, path))
      meanings.push_back(root.prefix + way);
  };
  for (const Portfolio::Root& root : portfolio.roots) addMeanings(root, name);
  if (meanings.empty()) meanings.push_back(asListed);
  if (portfolio.roots.front().prefix.empty() && portfolio.find(meanings.front()) == nullptr &&
      kindAt(name) == FileKind::Unknown)
    addMeanings(portfolio.roots.front(), seenFrom(portfolio.roots.front().folder, name));
  const auto known =
      std::ranges::find_if(meanings, [&](const std::string& path) { return portfolio.find(path) != nullptr; });
  return known != meanings.end() ? *known : meanings.front();
}

}  // namespace

std::vector<std::string> selectMembers(Portfolio& portfolio, std::string_view list) {
  std::set<std::string> wanted;
  // PowerShell and Notepad save a list with a byte-order mark. Other lists have the bytes of the names.
  const bool recoded = detectEncoding(list, nullptr).markSize > 0;
  const std::string decoded = recoded ? asUtf8(list) : "";
  if (recoded) list = decoded;
  for (const bool nul = contains(list, '\0'); !list.empty();) {
    const std::string_view name = nul ? takeUntil(list, '\0') : takeLine(list);
    if (trim(name).empty()) continue;
    // A name may really end in a blank, or have quotes.
    std::string path = pathOfListed(portfolio, pathFrom(name));
    if (portfolio.find(path) == nullptr && !nul) path = pathOfListed(portfolio, pathFrom(unquoted(trim(name))));
    wanted.insert(std::move(path));
  }
  std::set<std::string> unseen = wanted;
  for (Member& member : portfolio.members) {
    // A deck is listed by its own name, which has the suffix that its folder lacks.
    const std::string_view deckName = fileNameOf(member.file);
    const std::string listed = member.deck ? below(folderOf(folderOf(member.path)), deckName) : member.path;
    member.selected = !member.outside && (wanted.contains(listed) || wanted.contains(member.path));
    unseen.erase(listed);
    unseen.erase(member.path);
  }
  return {unseen.begin(), unseen.end()};
}

}  // namespace cobfree
