#include "verify/host_lines.h"

#include "format/host_statements.h"
#include "grammar/vocabulary.h"
#include "text/scans.h"

namespace cobfree {
namespace {

bool isForHost(const Line& line) {
  return line.commentKind == CommentKind::Listing || line.commentKind == CommentKind::WasListing;
}

/// The lines for which `test` holds.
template <typename Test>
std::vector<std::size_t> linesWhere(const Source& source, Test test) {
  std::vector<std::size_t> found;
  for (std::size_t index = 0, end = source.lines.size(); index < end; ++index) {
    if (test(source.lines[index])) found.push_back(index);
  }
  return found;
}

/// A long card may have become several comment lines, of which the first has the mark.
bool isSameCard(const Line& original, const Line& converted) {
  const auto squeezed = [](const Line& line) {
    std::string text = upperCase(line.commentText());
    std::erase(text, ' ');
    return text;
  };
  return squeezed(original) == squeezed(converted) ||
         (converted.commentKind == CommentKind::WasListing && converted.comment.size() < original.comment.size() &&
          squeezed(original).starts_with(squeezed(converted)));
}

std::vector<std::size_t> linesWithOddSpaces(const Source& source) {
  std::vector<std::size_t> lines(source.text.formFeeds.begin(), source.text.formFeeds.end());
  const auto isPatched = [](const Line& line) { return line.patched; };
  if (!source.patchedLines.empty()) std::ranges::copy(linesWhere(source, isPatched), std::back_inserter(lines));
  std::erase_if(lines, [&](std::size_t index) { return index >= source.lines.size(); });
  return lines;
}

}  // namespace

std::optional<Difference> compareOptionCards(const Source& original, const Source& converted,
                                             const Settings& settings) {
  const std::vector<std::size_t> before = linesWhere(original, isOrWasHostCard);
  const std::vector<std::size_t> after = linesWhere(converted, isOrWasHostCard);
  if (after.empty() && !settings.compiler.optionCards) return std::nullopt;
  const auto [one, other] = std::ranges::mismatch(before, after, [&](std::size_t a, std::size_t b) {
    const Line& card = original.lines[a];
    const Line& result = converted.lines[b];
    // Where the compiler takes cards, one that is switched off no longer counts. Free form is not for that compiler.
    const bool switchedOff = settings.compiler.optionCards && card.commentKind == CommentKind::Listing &&
                             result.commentKind != CommentKind::Listing && !result.format.isFree();
    return isSameCard(card, result) && !switchedOff;
  });
  if (one == before.end() && other == after.end()) return std::nullopt;
  const auto show = [](const Source& source, std::optional<std::size_t> index) {
    return index ? fmt::format("`{}`", printable(trim(source.lines[*index].commentText()).substr(0, 80))) : "none";
  };
  const auto first = one == before.end() ? std::nullopt : std::optional(*one);
  const auto second = other == after.end() ? std::nullopt : std::optional(*other);
  return Difference{Code::ProgramDiffers,
                    fmt::format("the option card was {}, and is {}", show(original, first), show(converted, second)),
                    first ? original.locate(*first) : Location(), second ? converted.locate(*second) : Location()};
}

std::optional<Difference> findAddedHostText(const Source& original, const Source& converted, const Settings& settings) {
  const std::vector<std::size_t> odd = linesWithOddSpaces(converted);
  if (odd.size() > linesWithOddSpaces(original).size())
    return Difference{Code::CompilerTrap,
                      "it does not take a form feed or another odd space for a blank",
                      {},
                      converted.locate(odd[0])};
  if (settings.compiler.listingStatements) return std::nullopt;
  const auto isStatement = [](const Line& line) { return isForHost(line) && !isOrWasHostCard(line); };
  const std::vector<std::size_t> live = linesWhere(
      converted, [&](const Line& line) { return line.commentKind == CommentKind::Listing && isStatement(line); });
  if (live.empty() || linesWhere(converted, isStatement).size() <= linesWhere(original, isStatement).size())
    return std::nullopt;
  return Difference{
      Code::CompilerTrap, "it takes no listing statement, and the original has fewer", {}, converted.locate(live[0])};
}

}  // namespace cobfree
