#include <unicode/uvernum.h>

#include "member/member.h"
#include "source_hash.h"

namespace cobfree {

std::string_view programVersion() { return COBFREE_VERSION; }

std::string buildIdentity() { return COBFREE_VERSION " " COBFREE_SOURCE_HASH " ICU " U_ICU_VERSION; }

}  // namespace cobfree
