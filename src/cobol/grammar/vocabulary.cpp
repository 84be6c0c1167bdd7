#include "cobol/grammar/vocabulary.h"

#include "embedded_grammar.h"

namespace cobfree {
namespace {

bool isIn(const SymbolSet& set, std::string_view word) { return set[indexOf(vocabulary().symbolOf(hashOf(word)))]; }

void addSpelledWords(const Pattern& pattern, SymbolSet& words) {
  words |= pattern.symbols;
  for (const Pattern& part : pattern.parts) addSpelledWords(part, words);
}

}  // namespace

const Rules& cobolRules() {
  static const std::string text = std::string(embedded::kGrammar[0].second).append(embedded::kGrammar[1].second);
  static const Rules rules = readRules(text);
  return rules;
}

Vocabulary::Vocabulary(const Rules& rules)
    : reserved(rules.wordsOf("reserved")),
      keywords(reserved | rules.wordsOf("clause-words") | rules.wordsOf("familiar")),
      cased(keywords | rules.wordsOf("rare")),
      verbs(rules.wordsOf("statement") & reserved),
      laterVerbs(rules.wordsOf("later-verbs")),
      lineOpeners(rules.wordsOf("line-openers")),
      unitHeaders(rules.wordsOf("unit-headers")),
      levelIndicators(rules.wordsOf("level-indicators")),
      needsOperand(rules.wordsOf("needs-operand")),
      devices(rules.wordsOf("devices")) {
  for (std::size_t symbol = indexOf(Symbol::FirstWord); symbol < rules.spellings.size(); ++symbol) {
    hashes.at(symbol) = hashOf(rules.spellings[symbol]);
    plainNames.set(symbol);
  }
  for (std::size_t symbol = indexOf(Symbol::FirstWord); symbol < rules.spellings.size();) {
    if (std::exchange(slots.at(slotOf(hashes.at(symbol))), static_cast<Symbol>(symbol)) == Symbol::Junk) {
      ++symbol;
      continue;
    }
    while (symbol > indexOf(Symbol::FirstWord)) slots.at(slotOf(hashes.at(--symbol))) = Symbol::Junk;
    multiplier += 0x9E3779B97F4A7C16U;
  }
  SymbolSet meaningful;
  for (const auto& [name, pattern] : rules.patterns) {
    if (name != "familiar" && name != "rare" && name != "devices") addSpelledWords(pattern, meaningful);
  }
  (plainNames &= ~meaningful).set(indexOf(Symbol::Name));
  for (const std::string_view list : {"takes-at-end", "takes-end-of-page", "takes-invalid-key", "takes-size-error",
                                      "takes-overflow", "takes-exception", "takes-no-data"})
    verbsOfPhrase.push_back(rules.wordsOf(list));
  for (const std::string_view word : rules.spellings)
    verbOfTerminator.push_back(word.starts_with("END-") ? symbolOf(hashOf(word.substr(4))) : Symbol::Junk);
}

bool isKeyword(std::string_view word) { return isIn(vocabulary().keywords, word) || isEntryHeader(word); }

bool needsOperand(std::string_view word) {
  return isIn(vocabulary().needsOperand, word) ||
         isOneOf(word, {"=", "+", "-", "*", "/", "**", "<", ">", "<=", ">=", "&"});
}

bool isVerb(std::string_view word) {
  return isIn(vocabulary().verbs, word) || isIn(vocabulary().laterVerbs, word) || startsIgnoringCase(word, "END-") ||
         isOneOf(word, {"ELSE", "WHEN", "COPY", "REPLACE", "EXEC"});
}

bool startsCobolLine(std::string_view word) {
  return isIn(vocabulary().lineOpeners, word) || isUnitHeader(word) || isVerb(word) || isEntryHeader(word);
}

bool isUnitHeader(std::string_view word) { return isIn(vocabulary().unitHeaders, word); }

bool startsHeader(std::string_view text) {
  const std::string_view first = takeField(text);
  const std::string_view second = leadingWord(trimLeft(text));
  if (equalsIgnoringCase(second, "SECTION"))
    return isOneOf(first, {"FILE", "WORKING-STORAGE", "LOCAL-STORAGE", "LINKAGE"});
  return isUnitHeader(leadingWord(first)) ||
         (equalsIgnoringCase(second, "DIVISION") &&
          isOneOf(first, {"IDENTIFICATION", "ID", "ENVIRONMENT", "DATA", "PROCEDURE"}));
}

bool isEntryHeader(std::string_view word) {
  return isOneOf(word,
                 {"AUTHOR", "INSTALLATION", "DATE-WRITTEN", "DATE-COMPILED", "DATE-MODIFIED", "SECURITY", "REMARKS"});
}

bool isOptionWord(std::string_view word) { return isOneOf(word, {"CBL", "PROCESS", "@OPTIONS"}); }

bool isListingWord(std::string_view word) { return isOneOf(word, {"EJECT", "SKIP1", "SKIP2", "SKIP3", "TITLE"}); }

bool isLiteralPrefix(std::string_view word) {
  return isOneOf(word, {"X", "N", "Z", "G", "B", "H", "L", "U", "NX", "BX", "GX", "UX", "NC"});
}

bool isLevelNumber(std::string_view word) {
  return word.size() <= 2 && allDigits(word) && word != "0" && word != "00" &&
         (word.size() == 1 || word[0] <= '4' || isOneOf(word, {"66", "77", "78", "88"}));
}

bool isEmbeddedLanguage(std::string_view word) { return isOneOf(word, {"SQL", "SQLIMS", "CICS", "DLI"}); }

bool isIntrinsicFunction(std::string_view word) {
  constexpr std::string_view kFunctions =
      " ABS ACOS ANNUITY ASIN ATAN BOOLEAN-OF-INTEGER BYTE-LENGTH CHAR CHAR-NATIONAL COMBINED-DATETIME CONCAT "
      "CONCATENATE COS CURRENT-DATE DATE-OF-INTEGER DATE-TO-YYYYMMDD DAY-OF-INTEGER DAY-TO-YYYYDDD DISPLAY-OF E "
      "EXCEPTION-FILE EXCEPTION-LOCATION EXCEPTION-STATEMENT EXCEPTION-STATUS EXP EXP10 FACTORIAL "
      "FORMATTED-CURRENT-DATE FORMATTED-DATE FORMATTED-DATETIME FORMATTED-TIME FRACTION-PART HIGHEST-ALGEBRAIC INTEGER "
      "INTEGER-OF-BOOLEAN INTEGER-OF-DATE INTEGER-OF-DAY INTEGER-OF-FORMATTED-DATE INTEGER-PART LENGTH LOCALE-COMPARE "
      "LOCALE-DATE LOCALE-TIME LOG LOG10 LOWER-CASE LOWEST-ALGEBRAIC MAX MEAN MEDIAN MIDRANGE MIN MOD NATIONAL-OF "
      "NUMVAL NUMVAL-C NUMVAL-F ORD ORD-MAX ORD-MIN PI PRESENT-VALUE RANDOM RANGE REM REVERSE "
      "SECONDS-FROM-FORMATTED-TIME SECONDS-PAST-MIDNIGHT SIGN SIN SQRT STANDARD-COMPARE STANDARD-DEVIATION SUBSTITUTE "
      "SUM TAN TEST-DATE-YYYYMMDD TEST-DAY-YYYYDDD TEST-FORMATTED-DATETIME TEST-NUMVAL TEST-NUMVAL-C TEST-NUMVAL-F "
      "TRIM UPPER-CASE VARIANCE WHEN-COMPILED YEAR-TO-YYYY ";
  return contains(kFunctions, ' ' + upperCase(word) + ' ');
}

}  // namespace cobfree
