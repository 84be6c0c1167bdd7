#include "portfolio/destination.h"

#include <array>
#include <bit>
#include <cstring>

namespace cobfree {
namespace {

/// The question, and the sizes of the book and of the text that follow.
using AnswerHead = std::array<std::uint32_t, 3>;

}  // namespace

std::string textOf(const Neighbours::Reply& reply) {
  if (const auto* yes = std::get_if<bool>(&reply)) return *yes ? "yes" : "";
  if (const auto* hindrance = std::get_if<Neighbours::Hindrance>(&reply)) return hindrance->reason;
  std::string text;
  for (const CallerFormat& format : std::get<std::vector<CallerFormat>>(reply))
    text += (text.empty() ? "" : " ") + format.text();
  return text;
}

TextChange Delivery::change(const MemberResult& result) const {
  if (result.againstHost) return result.againstHost->change();
  if (!conversion.detected.source || result.sending == Sending::Same) return {};
  const Source& source = *conversion.detected.source;
  if (!conversion.result || result.outcome.status != Status::Converted || result.sending != Sending::None)
    return {.sources = {&source}};
  const Storage& stored = conversion.result->text.storage;
  return {{content.bytes.view(), bytes()},
          {&source, &*conversion.result},
          conversion.edits,
          !member.deck && !member.linked && !source.text.transcoded() &&
              stored.encoding->family == Encoding::Family::Ascii && stored.framing.records == Records::Lines};
}

void Answers::add(const Answer& answer) {
  const AnswerHead head{static_cast<std::uint32_t>(answer.question), static_cast<std::uint32_t>(answer.book.size()),
                        static_cast<std::uint32_t>(answer.text.size())};
  packed_.append(std::bit_cast<std::array<char, sizeof head>>(head).data(), sizeof head)
      .append(answer.book)
      .append(answer.text);
}

bool Answers::all(const std::function<bool(const Answer&)>& test) const {
  for (std::string_view rest = packed_; !rest.empty();) {
    AnswerHead head;
    std::memcpy(head.data(), rest.data(), sizeof head);
    const auto [question, bookSize, textSize] = head;
    rest.remove_prefix(sizeof head);
    if (!test({static_cast<Neighbours::Question>(question), rest.substr(0, bookSize), rest.substr(bookSize, textSize)}))
      return false;
    rest.remove_prefix(bookSize + textSize);
  }
  return true;
}

}  // namespace cobfree
