#pragma once

#include <string>
#include <vector>

#include "cobol/syntax/source.h"
#include "profile/settings.h"

namespace cobfree {

/// Each line whose reserved words do not have the case `wanted`, with its prefix and with that case; empty for the
/// others. Only letters change, so all offsets hold.
std::vector<std::string> recasedLines(const Source& source, KeywordCase wanted);

/// The case that most reserved words of `source` have.
KeywordCase keywordCaseOf(const Source& source);

}  // namespace cobfree
