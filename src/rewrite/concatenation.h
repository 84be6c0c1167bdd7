#pragma once

#include <optional>

#include "rewrite/rewrite.h"
#include "syntax/concatenations.h"
#include "syntax/literal_context.h"

namespace cobfree {

/// Knows which literals of a member mean the same as a concatenation, in it and in the members around it.
class Concatenation {
 public:
  Concatenation(const Source& source, const Settings& settings, Neighbours& neighbours)
      : source_(source),
        settings_(settings),
        neighbours_(neighbours),
        context_(source, settings.compiler.wholeLiteralAfter, settings.debugging == DebuggingStyle::Comment) {}

  /// Why the token `literal` must stay whole; empty if it need not.
  std::string whyNot(const Token& literal);
  /// Why `literal`, which is in pieces, would mean something else as one; else empty.
  std::string whyNotJoined(const JoinedLiteral& literal) {
    return context_.whyNotInPieces(source_.tokens()[literal.first], literal.value);
  }

 private:
  std::string whyNotHere();

  const Source& source_;
  const Settings& settings_;
  Neighbours& neighbours_;
  LiteralContext context_;
  std::optional<std::string> forAll_;
};

}  // namespace cobfree
