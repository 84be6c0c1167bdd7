#pragma once

#include "report/documents.h"
#include "report/markup.h"
#include "report/summary.h"

namespace cobfree {

/// The fields of report.json before `members`.
Json reportHead(const Run& run);

/// The items of a JSON array, one for each member. `appendRow` is given a member's index, on several threads.
void writeRows(const Run& run, const Sink& sink, const std::function<void(std::size_t, Bytes&)>& appendRow);

}  // namespace cobfree
