#pragma once

#include "portfolio/destination.h"

namespace cobfree {

/// `--in-place`.
std::unique_ptr<Destination> inPlace(const Portfolio& portfolio, Direction direction, bool backup, Disk& disk);

/// Marks the members that `--in-place` will leave: those that are not selected, or lie in a folder that cannot be
/// written; and those that git decodes.
void markUnwritable(Portfolio& portfolio);

/// `--check` without `-o`: it is an error if a member would change.
std::unique_ptr<Destination> expectingNoChange();

}  // namespace cobfree
