#pragma once

#include "links/link_graph.h"

namespace cobfree {

/// The links of a member as a value of a cache.
std::string formatLinks(const LinksRead& read);
LinksRead parseLinks(std::string_view text);

}  // namespace cobfree
