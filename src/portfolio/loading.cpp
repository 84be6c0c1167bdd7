#include "portfolio/loading.h"

namespace cobfree {

Content load(const Member& member, bool startOnly) {
  constexpr std::size_t kStartSize = std::size_t{80} * 1024;
  const File file = File::open(member.file);
  const FileStatus status = file.status();
  Content content;
  content.mode = status.mode;
  if (member.deck) {
    content.bytes = unpack(file.read(member.deck->offset, member.deck->size).view(), member.deck->packing);
  } else {
    content.tooLarge = status.size > (startOnly ? kStartSize : kLargestFile);
    content.bytes = file.read(0, content.tooLarge ? kStartSize : status.size);
  }
  return content;
}

}  // namespace cobfree
