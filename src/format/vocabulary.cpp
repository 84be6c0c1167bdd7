#include "format/vocabulary.h"

#include <set>
#include <string>

#include "text/ascii.h"

namespace cobfree {
namespace {

class WordList {
 public:
  explicit WordList(std::string_view words) {
    while (!words.empty()) words_.insert(takeField(words));
  }
  [[nodiscard]] bool has(std::string_view word) const { return words_.contains(upperCase(word)); }

 private:
  std::set<std::string_view, std::less<>> words_;
};

}  // namespace

bool isVerb(std::string_view word) {
  static const WordList list(
      "ACCEPT ADD ALLOCATE ALTER CALL CANCEL CLOSE COMPUTE CONTINUE COPY DELETE DISPLAY DIVIDE ELSE ENTRY EVALUATE "
      "EXEC EXIT FREE GENERATE GO GOBACK IF INITIALIZE INITIATE INSPECT INVOKE MERGE MOVE MULTIPLY OPEN PERFORM RAISE "
      "READ RELEASE REPLACE RESUME RETURN REWRITE SEARCH SET SORT START STOP STRING SUBTRACT TERMINATE UNSTRING USE "
      "WHEN WRITE");
  return list.has(word) || startsIgnoringCase(word, "END-");
}

bool isHeaderWord(std::string_view word) {
  static const WordList list(
      "IDENTIFICATION ENVIRONMENT CONFIGURATION SOURCE-COMPUTER OBJECT-COMPUTER SPECIAL-NAMES REPOSITORY INPUT-OUTPUT "
      "FILE-CONTROL I-O-CONTROL WORKING-STORAGE LOCAL-STORAGE LINKAGE DECLARATIVES FD SD RD CD");
  return list.has(word) || isUnitHeader(word);
}

bool startsCobolLine(std::string_view word) {
  static const WordList list("ID DATA FILE PROCEDURE SELECT END PIC PICTURE VALUE OCCURS REDEFINES");
  return list.has(word) || isVerb(word) || isHeaderWord(word) || isEntryHeader(word);
}

bool isUnitHeader(std::string_view word) {
  return isOneOf(word, {"PROGRAM-ID", "FUNCTION-ID", "CLASS-ID", "INTERFACE-ID", "METHOD-ID"});
}

bool isEntryHeader(std::string_view word) {
  return isOneOf(word,
                 {"AUTHOR", "INSTALLATION", "DATE-WRITTEN", "DATE-COMPILED", "DATE-MODIFIED", "SECURITY", "REMARKS"});
}

bool isOptionWord(std::string_view word) { return isOneOf(word, {"CBL", "PROCESS"}); }

bool isListingWord(std::string_view word) { return isOneOf(word, {"EJECT", "SKIP1", "SKIP2", "SKIP3", "TITLE"}); }

bool isLevelNumber(std::string_view word) {
  return word.size() <= 2 && allDigits(word) && word != "0" && word != "00" &&
         (word.size() == 1 || word[0] <= '4' || isOneOf(word, {"66", "77", "78", "88"}));
}

bool isEmbeddedLanguage(std::string_view word) { return isOneOf(word, {"SQL", "SQLIMS", "CICS", "DLI"}); }

bool isIntrinsicFunction(std::string_view word) {
  static const WordList list(
      "ABS ACOS ANNUITY ASIN ATAN BOOLEAN-OF-INTEGER BYTE-LENGTH CHAR CHAR-NATIONAL COMBINED-DATETIME CONCAT "
      "CONCATENATE COS CURRENT-DATE DATE-OF-INTEGER DATE-TO-YYYYMMDD DAY-OF-INTEGER DAY-TO-YYYYDDD DISPLAY-OF E "
      "EXCEPTION-FILE EXCEPTION-LOCATION EXCEPTION-STATEMENT EXCEPTION-STATUS EXP EXP10 FACTORIAL "
      "FORMATTED-CURRENT-DATE "
      "FORMATTED-DATE FORMATTED-DATETIME FORMATTED-TIME FRACTION-PART HIGHEST-ALGEBRAIC INTEGER INTEGER-OF-BOOLEAN "
      "INTEGER-OF-DATE INTEGER-OF-DAY INTEGER-OF-FORMATTED-DATE INTEGER-PART LENGTH LOCALE-COMPARE LOCALE-DATE "
      "LOCALE-TIME LOG LOG10 LOWER-CASE LOWEST-ALGEBRAIC MAX MEAN MEDIAN MIDRANGE MIN MOD NATIONAL-OF NUMVAL NUMVAL-C "
      "NUMVAL-F ORD ORD-MAX ORD-MIN PI PRESENT-VALUE RANDOM RANGE REM REVERSE SECONDS-FROM-FORMATTED-TIME "
      "SECONDS-PAST-MIDNIGHT SIGN SIN SQRT STANDARD-COMPARE STANDARD-DEVIATION SUBSTITUTE SUM TAN TEST-DATE-YYYYMMDD "
      "TEST-DAY-YYYYDDD TEST-FORMATTED-DATETIME TEST-NUMVAL TEST-NUMVAL-C TEST-NUMVAL-F TRIM UPPER-CASE VARIANCE "
      "WHEN-COMPILED YEAR-TO-YYYY");
  return list.has(word);
}

}  // namespace cobfree
