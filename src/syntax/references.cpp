#include "syntax/references.h"

#include "lexer/lexer.h"

namespace cobfree {
namespace {

std::string_view specifierOf(std::string_view word) {
  for (const std::string_view kind : {"program", "function", "class", "interface", "property"}) {
    if (equalsIgnoringCase(word, kind)) return kind;
  }
  return {};
}

/// Each entry is a specifier and a name. Only `FUNCTION a b c INTRINSIC` has several names.
void addRepository(const Source& source, std::span<const Token> paragraph, std::vector<Reference>& references) {
  std::string_view kind;
  bool named = false;
  for (const Token& token : paragraph) {
    if (token.isSeparator() || token.is(Symbol::Directive)) continue;
    const std::string_view text = source.textOf(token);
    if (token.is(Symbol::Period) || !specifierOf(text).empty()) {
      kind = specifierOf(text);
      named = false;
    } else if (equalsIgnoringCase(text, "INTRINSIC")) {
      if (std::exchange(named, false)) references.pop_back();
      kind = {};
    } else if (!kind.empty() && kind != "property" && !std::exchange(named, true)) {
      const std::string name = source.valueOf(token);
      references.push_back({Reference::Kind::Repository, name, name, std::string(kind), token.line(), token.offset()});
    } else if (named && token.isLiteral()) {
      references.back().externalName = source.valueOf(token);
    }
  }
}

void addCall(const Source& source, std::span<const Token> statement, std::vector<Reference>& references) {
  const auto operands = statement.subspan(1);
  const auto callee = std::ranges::find_if(operands, [&](const Token& token) {
    return !token.isSeparator() && !token.is(Symbol::Directive) && !equalsIgnoringCase(source.textOf(token), "STATIC");
  });
  if (callee == operands.end() || !callee->isLiteral()) return;
  const std::string name(trimRight(source.valueOf(*callee)));
  references.push_back({Reference::Kind::Call, name, name, "program", statement[0].line(), statement[0].offset()});
}

}  // namespace

std::vector<Reference> referencesOf(const Source& source) {
  std::vector<Reference> references;
  for (const Statement& statement : source.outline().statements) {
    const std::string& name = statement.kind == Statement::Kind::Copy ? statement.name : statement.include;
    if (name.empty()) continue;
    references.push_back({Reference::Kind::Copy, name, name, statement.library, statement.firstLine, statement.offset});
  }
  for (const Node& node : source.structure(DebuggingLines::All).nodes) {
    const std::span<const Token> tokens = source.tokens().subspan(node.tokens.begin, node.tokens.size());
    if (node.kind == NodeKind::Paragraph && tokens[0].is("REPOSITORY"_word)) addRepository(source, tokens, references);
    if (node.kind == NodeKind::Statement && tokens[0].is("CALL"_word)) addCall(source, tokens, references);
  }
  std::ranges::stable_sort(references, {}, [](const Reference& one) { return std::pair(one.line, one.offset); });
  return references;
}

}  // namespace cobfree
