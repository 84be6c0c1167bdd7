#pragma once

#include "base/system/disk.h"

namespace cobfree {

/// What survives a power failure once `replace` has returned.
enum class Durability : std::uint8_t {
  None,
  Content,  ///< The path has the old file or the whole new one.
  Name,     ///< It has the new one.
};

/// A file that is to take a path.
struct NewFile {
  std::string_view bytes = {};
  std::optional<unsigned> mode = {};    ///< Null for the usual one of a new file.
  std::optional<Digest> replaces = {};  ///< What the file at the path must still hold, with either line ends.
  std::string rightsOf = {};            ///< The file whose owner, group, mode and attributes it gets.
  const File* source = nullptr;         ///< It is a copy of this, which is too large for `bytes`.
  Durability durability = Durability::None;
  /// Where it is written before it takes the path. A failure leaves it there, whereas a temporary file is removed.
  std::string staging = {};
  std::function<void()> whenWritten = {};  ///< Is called when it is whole, and before it takes the path.
};

/// The one way in which a file is made or replaced: it appears whole, or not at all. Throws std::system_error, and then
/// the old file is still in its place.
void replace(Disk& disk, const std::string& path, const NewFile& file);

}  // namespace cobfree
