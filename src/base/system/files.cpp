#include "base/system/files.h"

#include "base/text/paths.h"
#include "base/text/text.h"

namespace cobfree {
namespace {

constexpr std::size_t kPartSize = std::size_t{1} << 20;

}  // namespace

File& File::operator=(File&& other) noexcept {
  std::swap(handle_, other.handle_);
  return *this;
}

Bytes File::read(std::size_t offset, std::size_t size) const {
  Bytes bytes;
  char* const data = bytes.extend(size);
  std::size_t done = 0;
  while (done < size) {
    const std::size_t count = readAt(offset + done, data + done, size - done);
    if (count == 0) break;
    done += count;
  }
  bytes.truncate(done);
  return bytes;
}

Bytes File::drain(std::size_t most) const {
  constexpr std::size_t kStep = 65536;
  Bytes bytes;
  for (std::size_t count = 1; count > 0 && bytes.size() <= most;) {
    char* const data = bytes.extend(kStep);
    count = readOn(data, kStep);
    bytes.truncate(bytes.size() - kStep + count);
  }
  return bytes;
}

void File::forEachPart(const std::function<void(std::size_t, std::string_view)>& use) const {
  for (std::optional<std::size_t> at = skipHole(0); at;) {
    const Bytes part = read(*at, kPartSize);
    if (part.size() == 0) return;
    use(*at, part.view());
    at = skipHole(*at + part.size());
  }
}

Digest File::digest() const {
  const std::size_t size = status().size;
  if (size <= kPartSize) return digestOf(read(0, size).view());
  if (size <= kLargestFile) {
    Hasher hasher;
    for (std::size_t at = 0; at < size; at += kPartSize) hasher.add(read(at, kPartSize).view());
    return hasher.digest();
  }
  Digest total{size, 0};
  forEachPart([&](std::size_t offset, std::string_view part) {
    const Digest digest = digestOf(part, total.low + offset);
    total = {total.high ^ digest.high, digest.low};
  });
  return total;
}

Digest File::digestWithOtherLineEnds() const {
  constexpr std::size_t kLargestText = std::size_t{32} << 20;
  return status().size > kLargestText ? Digest() : cobfree::digestWithOtherLineEnds(readAll().view());
}

FileKind kindAt(const std::string& path) {
  try {
    return statusAt(path, true).kind;
  } catch (const std::system_error&) {
    return FileKind::Unknown;
  }
}

std::vector<std::string> filesBelow(const std::string& folder, const OnUnreadable& onUnreadable,
                                    bool (*isLeftOut)(std::string_view name)) {
  std::vector<std::string> files;
  for (std::vector<std::string> open{""}; !open.empty();) {
    const std::string here = std::move(open.back());
    open.pop_back();
    try {
      for (const auto& [name, kind] : listFolder(below(folder, here))) {
        if (isLeftOut != nullptr && isLeftOut(name)) continue;
        const std::string path = below(here, name);
        const bool descends = kind != FileKind::Regular && statusAt(below(folder, path)).kind == FileKind::Folder;
        (descends ? open : files).push_back(path);
      }
    } catch (const std::system_error& error) {
      if (onUnreadable) onUnreadable(below(folder, here), error);
    }
  }
  std::ranges::sort(files);
  return files;
}

std::optional<std::string> readSmallFile(const std::string& path, std::size_t most) {
  try {
    const Bytes bytes = File::openStream(path == "-" ? "./-" : path).drain(most);
    if (bytes.size() > most) return std::nullopt;
    return std::string(bytes.view());
  } catch (const std::system_error&) {
    return std::nullopt;
  }
}

}  // namespace cobfree
