#include "store/bases.h"

#include "system/replace.h"
#include "text/paths.h"

namespace cobfree {
namespace {

constexpr std::string_view kBases = "bases";

std::string nameOfBase(std::string_view path, Digest digest) { return below(folderOf(path), digest.text()); }

}  // namespace

std::set<std::string>& Bases::names() {
  if (names_) return *names_;
  const std::vector<std::string> files = filesBelow(tree_.locate(OutputTree::statePath(kBases)));
  return names_.emplace(files.begin(), files.end());
}

bool Bases::has(std::string_view path, Digest digest) {
  const std::string name = nameOfBase(path, digest);
  const std::scoped_lock lock(mutex_);
  return names().contains(name);
}

std::optional<Bytes> Bases::read(std::string_view path, Digest digest) const {
  Bytes bytes = tree_.readState(below(kBases, nameOfBase(path, digest)));
  if (digestOf(bytes.view()) != digest) return std::nullopt;
  return bytes;
}

void Bases::add(std::string_view path, Digest digest, std::string_view bytes, unsigned mode) {
  if (has(path, digest) && read(path, digest)) return;
  tree_.makeStateFolders(kBases, folderOf(path));
  tree_.write(OutputTree::statePath(below(kBases, nameOfBase(path, digest))), {bytes, mode & 0666});
  const std::scoped_lock lock(mutex_);
  names().insert(nameOfBase(path, digest));
}

std::string Bases::stagingFor(std::string_view path) {
  tree_.makeStateFolders(kBases, folderOf(path));
  const std::scoped_lock lock(mutex_);
  for (;;) {
    if (const std::string name = below(folderOf(path), fmt::format("step-{}", staged_++)); names().insert(name).second)
      return below(kBases, name);
  }
}

void Bases::sweep(const std::function<void(const Need&)>& forEachNeeded) {
  const std::scoped_lock lock(mutex_);
  std::set<std::string>& spare = names();
  forEachNeeded([&](std::string_view path, Digest digest) { spare.erase(nameOfBase(path, digest)); });
  for (const std::string& name : spare) tree_.remove(OutputTree::statePath(below(kBases, name)));
  names_.reset();
}

}  // namespace cobfree
