#include "member/version.h"

#include <unicode/uvernum.h>

namespace cobfree {

std::string_view programVersion() { return COBFREE_VERSION; }

std::string buildIdentity() { return COBFREE_VERSION " ICU " U_ICU_VERSION; }

}  // namespace cobfree
