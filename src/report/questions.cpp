#include <fmt/ranges.h>

#include "report/summary.h"

namespace cobfree {
namespace {

std::string_view questionOn(std::string_view key) {
  static const std::map<std::string_view, std::string_view> questions{
      {"source.format", "Which reference format does your compiler read these members in?"},
      {"source.right_margin", "Up to which column does your compiler read?"},
      {"source.variable_margin", "In which column does variable format end for your compiler?"},
      {"source.tab_width", "How many columns apart are your compiler's tab stops?"},
      {"source.prefix", "Does something stand before column 1 of these members' lines?"},
      {"source.columns", "What does a column count, where a character has several bytes?"},
      {"source.vendor_comments",
       "Is `*` in column 1 (column-1), or the text after `|` (bar), a comment to your compiler?"},
      {"source.encoding", "Which code page are these members in?"},
      {"amendments.deck_names", "May the tags go that name another deck than the member?"}};
  const auto found = questions.find(key);
  return found == questions.end() ? "Which value holds for these members?" : found->second;
}

}  // namespace

void Questions::add(std::string_view path, const Outcome& outcome) {
  assuming_ += outcome.assumptions.empty() ? 0 : 1;
  waiting_ += outcome.questions.empty() ? 0 : 1;
  const auto answerTo = [&](const Assumption& one) -> Choice& {
    std::map<std::string, Choice>& answers = byKey_[one.key].answers;
    answers.try_emplace(one.alternative, Choice{{one.key, one.alternative}});
    return answers.try_emplace(one.value, Choice{{one.key, one.value}}).first->second;
  };
  for (const Assumption& one : outcome.assumptions) {
    if (Choice& taken = answerTo(one); taken.members++ == 0) taken.example = {printable(path), one.line};
  }
  for (const Assumption& one : outcome.questions) {
    answerTo(one);
    byKey_[one.key].waiting.push_back({std::string(path), one.line});
  }
  if (outcome.status == Status::Refused) return;
  for (Pin& pin : outcome.reading.neededPins()) needed_.insert(std::move(pin));
}

std::string Questions::yamlFor(const Pin& answer, const std::vector<Example>& waiting) const {
  const auto differs = [&](const Pin& needed) { return needed.key == answer.key && needed.value != answer.value; };
  if (waiting.empty() || std::ranges::none_of(needed_, differs)) return answer.yaml();
  std::vector<std::string> globs(waiting.size());
  std::ranges::transform(waiting, globs.begin(), [](const Example& member) { return yamlGlobOf(member.path); });
  return fmt::format("overrides: [{{{}, match: [{}]}}]", answer.yaml(), fmt::join(globs, ", "));
}

std::vector<Questions::Question> Questions::all() const {
  std::vector<Question> questions;
  for (const auto& [key, asked] : byKey_) {
    Question& question =
        questions.emplace_back(Question{key, std::string(questionOn(key)), asked.waiting.size(), asked.waiting});
    for (const auto& [value, answer] : asked.answers) {
      question.members += answer.members;
      question.answers.emplace_back(answer).yaml = yamlFor(answer.pin, asked.waiting);
    }
    std::ranges::stable_sort(question.answers, std::greater(), &Choice::members);
  }
  std::ranges::stable_sort(questions, std::greater(),
                           [](const Question& one) { return std::pair(one.waiting.size(), one.members); });
  return questions;
}

std::string Questions::text() const {
  constexpr std::size_t kMostPathsShown = 12;
  std::string text;
  for (const Question& question : all()) {
    const std::size_t waits = question.waiting.size();
    text += wrapped(fmt::format("? {} {}Put the right line into cobfree.yaml:", question.text,
                                waits == 0 ? "" : counted(waits, "member waits", "members wait") + " for it. "));
    for (const Choice& answer : question.answers) {
      const bool tooLong = answer.yaml != answer.pin.yaml() && question.waiting.size() > kMostPathsShown;
      const std::string yaml =
          tooLong ? fmt::format("overrides: [{{{}, match: [the members that wait]}}]", answer.pin.yaml()) : answer.yaml;
      text += answer.members == 0
                  ? fmt::format("    {}\n", yaml)
                  : fmt::format("    {:<30} # taken in {}, such as {}:{}\n", yaml,
                                counted(answer.members, question.waiting.empty() ? "member" : "other member"),
                                answer.example.path, answer.example.line);
    }
  }
  return text;
}

std::string yamlGlobOf(std::string_view path, std::string_view rest) {
  // YAML holds UTF-8 only, so `?` stands for any other byte.
  const bool valid = findInvalidUtf8(path) == kNone;
  std::string glob = "/";
  for (const char c : path)
    glob += isHigh(c) && !valid ? "?" : contains("*?[\\", c) ? std::string{'\\', c} : std::string(1, c);
  return yamlScalar(glob.append(rest));
}

}  // namespace cobfree
