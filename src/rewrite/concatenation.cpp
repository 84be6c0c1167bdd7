#include "rewrite/concatenation.h"

namespace cobfree {

std::string Concatenation::whyNot(const Token& literal) {
  if (std::string why = context_.whyNotConcatenated(literal); !why.empty()) return why;
  if (!forAll_) forAll_ = whyNotHere();
  return *forAll_;
}

std::string Concatenation::whyNotHere() {
  for (const Statement& statement : source_.outline().statements) {
    if (statement.copiesBook() &&
        !(settings_.debugging == DebuggingStyle::Comment && isOffUnlessDebugging(source_, statement)) &&
        neighbours_.ask(Neighbours::Question::BookMayReplace, statement.name)) {
      return fmt::format("it might stop matching a REPLACE operand in {}", printable(statement.name));
    }
  }
  const bool exposed =
      source_.outline().units.empty() && !neighbours_.ask(Neighbours::Question::CopiedWithoutReplacing);
  return exposed ? "it might stop matching a REPLACING operand of a program that copies it" : "";
}

}  // namespace cobfree
