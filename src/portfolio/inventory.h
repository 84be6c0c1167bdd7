#pragma once

#include <map>
#include <string_view>

#include "portfolio/destination.h"

namespace cobfree {

/// What `scan` found out about one member.
struct Entry {
  struct Resolved {
    Reference reference;
    std::optional<std::size_t> target;  ///< A member.
    std::string_view via;  ///< definition, prototype or external; empty for a COPY and for what is missing.
    bool ambiguous = false;
    bool intrinsic = false;
    bool vendors = false;      ///< The book or routine is a part of some product.
    std::string outside = {};  ///< Its file, if it was found under `-I`; then it has no target.
  };
  struct Margin {
    std::size_t numbered = 0;
    std::size_t ids = 0;
  };

  std::string kind;  ///< program, copybook, or what else the file is.
  bool isCobol = false;
  std::string form;
  std::string encoding;
  Storage storage;
  std::size_t lines = 0;
  std::array<Margin, 2> margins;  ///< Left and right.
  std::map<std::string, std::size_t> ids;
  std::set<char> strangeIndicators;
  std::vector<Pin> pins;  ///< Those that would settle its assumptions, or end its refusal.
  std::vector<Unit> units;
  std::vector<Resolved> references;
  Outcome outcome;
};

/// One entry for each member of `portfolio`, from a conversion in memory. It takes those under `-I` out of `portfolio`.
std::vector<Entry> takeInventory(Portfolio& portfolio);

}  // namespace cobfree
