#include "portfolio/loading.h"

namespace cobfree {

Content load(const Member& member) {
  const File file = File::open(member.file);
  const struct stat status = file.status();
  Content content;
  content.mode = status.st_mode & 07777;
  if (member.deck) {
    content.bytes = unpack(file.read(member.deck->offset, member.deck->size).view(), member.deck->packing);
  } else if (static_cast<std::size_t>(status.st_size) > kLargestFile) {
    content.tooLarge = true;
  } else {
    content.bytes = file.read(0, static_cast<std::size_t>(status.st_size));
  }
  return content;
}

}  // namespace cobfree
