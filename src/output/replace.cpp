#include "output/replace.h"

#include <atomic>

#include "base/system/lifetime.h"
#include "base/system/native.h"
#include "portfolio/walk.h"

namespace cobfree {
namespace {

std::string temporaryNameBeside(const std::string& path) {
  static const std::uint64_t process = processNumber();
  static std::atomic<std::uint64_t> counter = 0;
  return below(folderOf(path), fmt::format("{}{}-{}", kTemporaryPrefix, process, counter++));
}

void fill(Disk& disk, File made, const NewFile& file) {
  // The old file is open only for moments: on an SMB share, renaming over an open file can delete it.
  if (!file.rightsOf.empty()) {
    disk.copyRights(File::open(file.rightsOf), made);
  } else if (file.mode && disk.masks(*file.mode)) {
    disk.ifOffered("set the modes of files", [&] { disk.setMode(made, *file.mode & 0777); });
  }
  if (file.source != nullptr) disk.copy(*file.source, made);
  if (!file.bytes.empty()) disk.write(made, file.bytes);
  if (file.durability != Durability::None) disk.ifOffered("flush files", [&] { disk.sync(made); });
  disk.close(std::move(made));
}

}  // namespace

void replace(Disk& disk, const std::string& path, const NewFile& file) {
  const unsigned mode =
      (file.rightsOf.empty() ? file.mode.value_or(0666) : File::open(file.rightsOf).status().mode) & 0777;
  const std::string name = file.staging.empty() ? temporaryNameBeside(path) : file.staging;
  std::optional<TemporaryFile> temporary;
  fill(disk, file.staging.empty() ? temporary.emplace(disk, name).create(mode) : disk.create(name, mode), file);
  if (file.whenWritten) file.whenWritten();
  if (file.replaces && File::open(path).digest() != *file.replaces &&
      File::open(path).digestWithOtherLineEnds() != *file.replaces)
    throw std::system_error(std::make_error_code(std::errc::device_or_resource_busy),
                            "the file changed during the run");
  disk.rename(name, path);
  if (temporary) temporary->release();
  try {
    if (file.durability == Durability::Name) disk.syncFolder(std::string(folderOf(path)));
  } catch (const std::system_error&) {
    disk.noteLack("flush folders");  // The file has been replaced, and must be reported so.
  }
}

}  // namespace cobfree
