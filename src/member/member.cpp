#include "member/member.h"

#include "base/text/paths.h"

namespace cobfree {

std::string Member::shownName() const { return printable(deck ? fmt::format("{}({})", file, fileNameOf(path)) : file); }

std::string_view nameOf(Status status) {
  constexpr std::array<std::string_view, kStatusCount> kNames{"converted", "unchanged", "skipped", "refused"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string_view nameOf(Count count) {
  constexpr std::array<std::string_view, kCountCount> kNames{"lines",    "literals_joined", "comment_entries",
                                                             "ids_kept", "ids_dropped",     "numbers_dropped",
                                                             "islands",  "changes"};
  return kNames.at(static_cast<std::size_t>(count));
}

}  // namespace cobfree
