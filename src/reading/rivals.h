#pragma once

#include <vector>

#include "reading/trial.h"

namespace cobfree {

/// The readings that differ from that of `trial` in one way, and that its text suggests. What `settings` pin is not
/// varied. Where rivals give the same words, the earlier one is taken.
std::vector<Reading> rivalsOf(const Trial& trial, const Settings& settings);

/// Those of them that differ in the format.
void proposeForms(const Trial& trial, const Settings& settings, std::vector<Reading>& rivals);

/// Those of them that may give other words than `trial`, which stands.
std::vector<Reading> doubtsAbout(const Trial& trial, const Settings& settings);

}  // namespace cobfree
