#pragma once

namespace cobfree {

/// Asks for large pages under the memory that this thread will use next. Small ones cost a fault for each 4 KiB, which
/// is a seventh of a short run.
void preferLargePages();

}  // namespace cobfree
