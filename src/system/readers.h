#pragma once

#include <optional>

#include "system/files.h"

namespace cobfree {

/// Who may read a file or enter a folder, beside its owner.
struct Readers {
  bool everyone = true;
  std::optional<unsigned> group = {};  ///< If not everyone may: the one group that may.

  static Readers of(const FileStatus& status) {
    const unsigned right = status.kind == FileKind::Folder ? 01 : 04;
    const bool ofGroup = (status.mode >> 3 & right) != 0;
    if (ofGroup && (status.mode & right) != 0) return {};
    return {false, ofGroup ? std::optional(status.group) : std::nullopt};
  }

  /// Those who are among both.
  Readers operator&(const Readers& other) const {
    if (everyone || other.everyone) return everyone ? other : *this;
    return {false, group == other.group ? group : std::nullopt};
  }

  /// The bits that a mode may have, so that something which belongs to `owningGroup` lets in nobody else.
  [[nodiscard]] unsigned allowedMode(unsigned owningGroup) const {
    return everyone ? 0777 : group == owningGroup ? 0770 : 0700;
  }
};

}  // namespace cobfree
