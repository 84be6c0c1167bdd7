#include "portfolio/loading.h"

namespace cobfree {

Content load(const Member& member, bool startOnly, const std::function<void(std::size_t)>& reserve) {
  constexpr std::size_t kStartSize = std::size_t{80} * 1024;
  const File file = File::open(member.file);
  const FileStatus status = file.status();
  Content content;
  content.mode = status.mode & member.allowedMode;
  content.group = status.group;
  content.tooLarge = !member.deck && status.size > (startOnly ? kStartSize : kLargestFile);
  const std::size_t size = member.deck ? member.deck->size : content.tooLarge ? kStartSize : status.size;
  if (reserve) reserve(size);
  content.bytes = file.read(member.deck ? member.deck->offset : 0, size);
  if (member.deck) content.bytes = unpack(content.bytes.view(), member.deck->packing);
  return content;
}

}  // namespace cobfree
