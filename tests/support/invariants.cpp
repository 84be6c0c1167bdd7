#include "support/invariants.h"

namespace cobfree::test {
namespace {

Neighbours::Reply tellFriendly(Neighbours::Question question, std::string_view book) {
  using enum Neighbours::Question;
  const bool missing = book.starts_with("MISSING");
  return {(question == BookIsConverted && !missing) || (question == BookMayReplace && missing) ||
          question == HasLibrary};
}

}  // namespace

const Settings& settingsOf(const Sets& sets) {
  static std::map<Sets, Profile> profiles;
  auto found = profiles.find(sets);
  if (found == profiles.end()) {
    std::string name(kDefaultProfile);
    Sets keys;
    for (const std::string& set : sets) {
      if (set.starts_with("profile=")) name = set.substr(set.find('=') + 1);
      if (!set.starts_with("profile=") && set != "to=fixed") keys.push_back(set);
    }
    found = profiles.try_emplace(sets, name, keys, FileReader()).first;
  }
  return found->second.settingsFor("");
}

std::string Result::places() const {
  std::string text;
  for (const Diagnostic& one : diagnostics) {
    text += fmt::format("{}{}:{} {}", text.empty() ? "" : ", ", one.location.line, one.location.column,
                        describe(one.code).name);
  }
  return text;
}

std::string Result::messages() const {
  std::string text;
  for (const Diagnostic& one : diagnostics) text += render(one, "MAIN.cbl");
  return text;
}

Result convertBytes(std::string_view bytes, const Sets& sets, const std::string& path) {
  const Content content{Bytes(bytes)};
  const Neighbours neighbours{tellFriendly};
  ConversionOptions options;
  if (std::ranges::count(sets, "to=fixed") > 0) options.direction = Direction::ToFixed;
  const Conversion conversion =
      convert(content, {.path = path, .file = path, .settings = &settingsOf(sets)}, neighbours, options);
  return {conversion.outcome.status, std::string(conversion.converted() ? conversion.bytes.view() : bytes),
          conversion.outcome.diagnostics, conversion.outcome.counts};
}

std::string brokenPromise(std::string_view bytes, const Sets& sets, bool trustRewriter) {
  const Result first = convertBytes(bytes, sets);
  if ((first.status == Status::Refused) != first.diagnostics.failed()) return "the status and the errors disagree";
  for (const Code code : {Code::ProgramDiffers, Code::CommentLost, Code::IdLost, Code::CompilerTrap}) {
    if (trustRewriter && first.diagnostics.has(code)) return "the verifier stopped the rewriter:\n" + first.messages();
  }
  if (first.status != Status::Converted) return {};
  const Result second = convertBytes(first.bytes, sets);
  if (second.bytes != first.bytes) return "a second conversion changed\n" + first.bytes + "into\n" + second.bytes;
  if (trustRewriter && second.status != Status::Unchanged)
    return "the result is not taken as it is:\n" + first.bytes + second.messages();
  return {};
}

std::string brokenStructure(const Source& source) {
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    if (source.lines[index].kind != LineKind::Code) continue;
    const std::string_view text = source.logicalText(source.lines[index]);
    std::string rebuilt;
    for (const Token& token : source.tokensOfLine(index)) {
      if (token.size() == 0 || token.offset() < rebuilt.size()) return fmt::format("the tokens of `{}` overlap", text);
      rebuilt.append(token.offset() - rebuilt.size(), ' ').append(source.textOf(token));
    }
    if (trimRight(rebuilt) != trimRight(text)) return fmt::format("the tokens of `{}` give `{}`", text, rebuilt);
  }
  const std::vector<Node>& nodes = source.structure(DebuggingLines::All).nodes;
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    const Node& node = nodes[at];
    if (node.parent != kNoNode && node.parent >= at) return fmt::format("node {} comes before its parent", at);
    const Span around = node.parent == kNoNode ? Span(0, source.tokens().size()) : nodes[node.parent].tokens;
    if (node.tokens.begin >= node.tokens.end || node.tokens.begin < around.begin || node.tokens.end > around.end ||
        (at > 0 && node.tokens.begin < nodes[at - 1].tokens.begin))
      return fmt::format("node {} is empty, out of order or outside its parent", at);
  }
  return {};
}

const Sets& setsFor(std::string_view bytes) {
  static const std::vector<Sets> choices{
      {},
      {"profile=iso2002"},
      {"profile=iso2023", "target.max_line=72"},
      {"profile=micro-focus", "source.vendor_comments=[bar,column-1]"},
      {"profile=amendment-columns"},
      {"target.continuation=concatenate", "target.debugging=comment", "target.indent=3"},
      {"target.directive=none"},
      {"to=fixed"},
      {"to=fixed", "target.sequence_numbers=true"},
      {"source.encoding=ibm-930", "target.encoding=utf-8"},
      {"target.encoding=ibm-1047", "source.columns=width"},
  };
  return choices[bytes.size() % choices.size()];
}

}  // namespace cobfree::test
