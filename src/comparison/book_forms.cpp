#include "comparison/book_forms.h"

namespace cobfree {

std::optional<Difference> BookForms::findStranded(std::size_t before, std::size_t after, const Source& converted) {
  std::optional<std::set<std::string>> alreadyWrong;
  for (const auto& [statement, copy, fault] : results_.misreadingsIn(after, converted)) {
    if (!alreadyWrong) {
      alreadyWrong.emplace();
      for (const Links::Copy& old : originals_.linksOfMember(before).copies) {
        if (!originals_.faultOf(before, old).empty()) alreadyWrong->insert(bookKey(old.name));
      }
    }
    if (alreadyWrong->contains(bookKey(copy.name))) continue;
    return Difference{Code::CompilerTrap,
                      fmt::format("{} {}", printable(copy.name), fault),
                      {},
                      converted.locateLogical(statement->firstLine, statement->offset)};
  }
  return std::nullopt;
}

Surroundings surroundingsOf(BookIndex& books, std::size_t index, const std::function<bool(std::size_t)>& publishes) {
  std::set<std::string> operands;
  std::set<std::string> seenAbove;
  std::vector<std::size_t> members{index};
  for (std::size_t at = 0; at < members.size(); ++at) {
    if (at > 0)
      operands.insert(books.linksOfMember(members[at]).operands.begin(),
                      books.linksOfMember(members[at]).operands.end());
    if (!books.isCopied(members[at]) || !seenAbove.insert(books.keyOf(members[at])).second) continue;
    for (const BookIndex::Call& call : books.callsOf(books.keyOf(members[at]))) members.push_back(call.caller);
  }
  std::set<std::string> seenBelow;
  for (std::size_t at = 0; at < members.size(); ++at) {
    const Links& links = books.linksOfMember(members[at]);
    if (links.replaces && members[at] != index) operands.insert(links.operands.begin(), links.operands.end());
    for (const Links::Copy& copy : links.copies) {
      if (seenBelow.insert(bookKey(copy.name)).second)
        std::ranges::copy(books.named(bookKey(copy.name)).books, std::back_inserter(members));
    }
  }
  return {std::move(operands),
          std::ranges::any_of(members, [&](std::size_t other) { return other != index && publishes(other); })};
}

}  // namespace cobfree
