#pragma once

#include <string>
#include <string_view>

namespace cobfree::test {

/// How the reader's short way and its long way differ on `bytes`, in any of several forms; empty if they do not.
std::string differenceBetweenWays(std::string_view bytes);

}  // namespace cobfree::test
