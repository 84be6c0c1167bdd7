#pragma once

#include <string>
#include <string_view>

namespace cobfree {

std::string_view programVersion();

/// Differs between any two programs that might convert differently: the version, and that of ICU's tables.
std::string buildIdentity();

}  // namespace cobfree
