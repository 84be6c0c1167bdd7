#pragma once

#include <string_view>

// The few word lists that cobfree needs. It reads reference formats, not the grammar of COBOL.
namespace cobfree {

/// A word that starts a statement.
bool isVerb(std::string_view word);
/// A word that commonly starts a line of COBOL: a verb, a header, a clause or a scope terminator.
bool startsCobolLine(std::string_view word);
/// A word that starts a header or a file description, and so belongs in area A.
bool isHeaderWord(std::string_view word);
/// PROGRAM-ID, FUNCTION-ID and their like.
bool isUnitHeader(std::string_view word);
/// AUTHOR, REMARKS and the other paragraphs that hold a comment-entry.
bool isEntryHeader(std::string_view word);
/// CBL and PROCESS.
bool isOptionWord(std::string_view word);
/// EJECT, SKIP1 to SKIP3 and TITLE.
bool isListingWord(std::string_view word);
bool isLevelNumber(std::string_view word);
/// What may follow EXEC.
bool isEmbeddedLanguage(std::string_view word);
bool isIntrinsicFunction(std::string_view word);

}  // namespace cobfree
