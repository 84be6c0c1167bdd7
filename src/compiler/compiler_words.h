#pragma once

#include <string>
#include <string_view>

namespace cobfree {

/// The first place where two outputs of a compiler's preprocessor have different words; empty if there is none.
/// A literal in pieces counts as one. This shares no code with cobfree's reader, whose faults it is there to find.
std::string differenceInWords(std::string_view original, std::string_view converted);

}  // namespace cobfree
