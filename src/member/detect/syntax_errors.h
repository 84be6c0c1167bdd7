#pragma once

#include "member/detect/trial.h"

namespace cobfree {

/// Moves the places that no layout could have caused from the syntax errors of `trial` to its dialect. No grammar knows
/// every vendor and every site's macros. A place at a word that another member replaces is dropped.
void sortSyntaxErrors(Trial& trial, const Subject& subject);

/// Whether most of its places lie within their lines, so that it is worth following the member to its end.
bool mayBeDialect(const Trial& trial);

/// The text past the margin that may be what `error` lacks; null if there is none.
const Outside::Text* cutBefore(const Trial& trial, const SyntaxError& error);

}  // namespace cobfree
