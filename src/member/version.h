#pragma once

#include <string>
#include <string_view>

namespace cobfree {

std::string_view programVersion();

/// Differs between any two programs that might convert differently: the version, a hash of the sources, and the version
/// of ICU's tables.
std::string buildIdentity();

}  // namespace cobfree
