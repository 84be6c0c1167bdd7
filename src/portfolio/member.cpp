#include "portfolio/member.h"

namespace cobfree {

std::string Member::shownName() const {
  return printable(deck ? fmt::format("{}({})", file, path.substr(path.rfind('/') + 1)) : file);
}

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

std::string_view nameOf(Status status) {
  constexpr std::array<std::string_view, kStatusCount> kNames{"converted", "unchanged", "skipped", "refused"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string_view nameOf(Count count) {
  constexpr std::array<std::string_view, kCountCount> kNames{"lines",    "literals_joined", "comment_entries",
                                                             "ids_kept", "ids_dropped",     "numbers_dropped",
                                                             "islands",  "changes"};
  return kNames.at(static_cast<std::size_t>(count));
}

}  // namespace cobfree
