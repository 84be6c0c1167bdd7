#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "text/digest.h"

namespace cobfree {

struct CompilerOptions {
  std::string program;  ///< A GnuCOBOL `cobc`, as `findCompiler` gives it.
  std::chrono::seconds timeout{60};
  bool showsProgress = false;
};

/// The absolute path of the program. Throws RunError if it is not there.
std::string findCompiler(const std::string& program);

/// Changes when the compiler does: its program, its version, its configuration, or the copybooks that it finds by
/// itself.
Digest fingerprintOf(const CompilerOptions& compiler, const std::string& scratchFolder);
/// Changes with the files and folders that `arguments` name.
Digest fingerprintOf(const std::vector<std::string>& arguments);

/// The first of `arguments` that is not known to choose only a dialect, a format or copybooks; null if there is none.
const std::string* findUnsafeArgument(const std::vector<std::string>& arguments);

}  // namespace cobfree
