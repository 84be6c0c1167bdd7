#include "member/version.h"

#include <unicode/uvernum.h>

namespace cobfree {

std::string_view programVersion() { return COBFREE_VERSION; }

// Raise the revision with each change between two releases that can alter a result, a message or a page.
std::string buildIdentity() { return COBFREE_VERSION " revision 1 ICU " U_ICU_VERSION; }

}  // namespace cobfree
