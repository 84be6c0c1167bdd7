#include "member/rewrite/output.h"

namespace cobfree {

std::string_view nameOf(Rule rule) {
  constexpr std::array<std::string_view, kRuleCount> kNames{"header",          "source-directive",
                                                            "literal-joined",  "literal-in-pieces",
                                                            "word-joined",     "line-broken",
                                                            "line-moved",      "comment-entry",
                                                            "comment-moved",   "past-margin",
                                                            "page-eject",      "listing",
                                                            "debugging",       "amendment-id",
                                                            "library-include", "island",
                                                            "lines-joined",    "edit"};
  return kNames.at(static_cast<std::size_t>(rule));
}

Output::Output(const Source& source, const Settings& settings)
    : source_(source),
      crlf_(settings.newline == Newline::Crlf ||
            (settings.newline == Newline::Keep && source.text.storage.framing.crlf)) {
  if (settings.idStyle != IdStyle::Drop) ids_ = source.ids;
  result_.text.reserve(source.text.chars.size() + 256);
}

}  // namespace cobfree
