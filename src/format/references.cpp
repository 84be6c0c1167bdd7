#include "format/references.h"

#include "format/words.h"

namespace cobfree {
namespace {

std::string_view specifierOf(const TextWord& word) {
  for (const std::string_view kind : {"program", "function", "class", "interface", "property"}) {
    if (word.is(kind)) return kind;
  }
  return {};
}

/// Reads one entry after its specifier. Only `FUNCTION a b c INTRINSIC` has several names.
void readRepositoryEntry(std::string_view kind, WordStream& words, std::vector<Reference>& references) {
  std::optional<Reference> entry;
  for (auto word = words.peek(); word && !word->is(".") && specifierOf(*word).empty(); word = words.peek()) {
    words.next();
    if (word->is("INTRINSIC")) return;
    if (!entry) {
      entry = {Reference::Kind::Repository, word->value(), word->value(), std::string(kind), word->line, word->offset};
    } else if (word->isLiteral()) {
      entry->externalName = word->value();
    }
  }
  if (entry && kind != "property") references.push_back(std::move(*entry));
}

void readRepository(WordStream& words, std::vector<Reference>& references) {
  for (auto word = words.peek(); word && !specifierOf(*word).empty(); word = words.peek()) {
    words.next();
    readRepositoryEntry(specifierOf(*word), words, references);
  }
}

}  // namespace

std::vector<Reference> referencesOf(const Source& source) {
  std::vector<Reference> references;
  for (const Statement& statement : source.outline.statements) {
    const std::string& name = statement.kind == Statement::Kind::Copy ? statement.name : statement.include;
    if (name.empty()) continue;
    references.push_back({Reference::Kind::Copy, name, name, statement.library, statement.firstLine, statement.offset});
  }
  WordStream words(source);
  bool inPseudoText = false;
  while (const std::optional<TextWord> word = words.next()) {
    inPseudoText = inPseudoText != word->is("==");
    if (inPseudoText) continue;
    if (word->is("REPOSITORY") && words.accept(".")) readRepository(words, references);
    if (!word->is("CALL") || source.lines[word->line].embedded) continue;
    words.accept("STATIC");
    if (const std::optional<TextWord> callee = words.peek(); callee && callee->isLiteral()) {
      const std::string name(trimRight(callee->value()));
      references.push_back({Reference::Kind::Call, name, name, "program", word->line, word->offset});
    }
  }
  std::ranges::stable_sort(references, {}, [](const Reference& one) { return std::pair(one.line, one.offset); });
  return references;
}

}  // namespace cobfree
