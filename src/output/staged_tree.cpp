#include "output/staged_tree.h"

#include "base/system/lifetime.h"
#include "output/backups.h"

namespace cobfree {

StagedTree::StagedTree(OutputTree& tree, Disk& disk, bool force)
    : tree_(tree), disk_(disk), force_(force), folder_(tree.locate(OutputTree::statePath("pending"))) {
  disk_.makeFolder(folder_);
  for (const auto& [name, kind] : listFolder(folder_)) disk_.remove(below(folder_, name));
}

StagedTree::~StagedTree() { clear(); }

void StagedTree::clear() {
  try {
    for (const std::string& name : filesBelow(folder_)) disk_.remove(below(folder_, name));
    disk_.removeFolder(folder_);
  } catch (const std::exception&) {
    return;  // The next run clears it.
  }
}

void StagedTree::checkReplaceable(const std::string& path) {
  if (const std::string conflict = tree_.conflictWith(tree_.inspect(path), path, force_); !conflict.empty()) {
    throw RunError(fmt::format("{}. Choose another folder, or pass --force", conflict));
  }
}

bool StagedTree::isIntact(const std::string& path) {
  const OutputEntry* entry = tree_.entryFor(path);
  if (entry == nullptr) return false;
  const OutputTree::Occupant occupant = tree_.inspect(path);
  if (!entry->file.hasStamp(occupant.status)) touched_ = true;
  return occupant.digest == entry->file.digest;
}

void StagedTree::keep(const std::string& path) { add(path, {tree_.entryFor(path)->file.digest, {}, true}); }

void StagedTree::add(const std::string& path, Staged staged) {
  const std::scoped_lock lock(mutex_);
  staged_.insert_or_assign(path, std::move(staged));
}

std::string StagedTree::newTemporary() {
  const std::scoped_lock lock(mutex_);
  return below(folder_, std::to_string(count_++));
}

bool StagedTree::needsWriting(const std::string& path, Digest digest) {
  const OutputTree::Occupant occupant = tree_.inspect(path);
  if (occupant.status.kind == FileKind::Regular && occupant.digest == digest) return false;
  if (occupant.kind != OutputTree::Occupant::Kind::Nothing) checkReplaceable(path);
  return true;
}

void StagedTree::put(const std::string& path, std::string_view bytes) {
  const Digest digest = digestOf(bytes);
  if (!needsWriting(path, digest)) return add(path, {digest, {}});
  const std::string temporary = newTemporary();
  File file = disk_.create(temporary, tree_.sharedMode());
  disk_.write(file, bytes);
  disk_.close(std::move(file));
  add(path, {digest, temporary});
}

StagedTree::Writer::Writer(StagedTree& tree, std::string path)
    : tree_(tree),
      path_(std::move(path)),
      temporary_(tree.newTemporary()),
      file_(tree.disk_.create(temporary_, tree.tree_.sharedMode())) {}

void StagedTree::Writer::flush(std::string_view bytes) {
  hasher_.add(bytes);
  tree_.disk_.write(file_, bytes);
}

void StagedTree::Writer::write(std::string_view bytes) {
  constexpr std::size_t kBufferSize = 1 << 16;
  if (buffer_.size() + bytes.size() < kBufferSize) return buffer_.append(bytes);
  flush(buffer_.view());
  buffer_.truncate(0);
  flush(bytes);
}

void StagedTree::Writer::close() {
  flush(buffer_.view());
  // A file that is too large to load has a digest of another kind.
  const Digest digest = file_.status().size > kLargestFile ? File::open(temporary_).digest() : hasher_.digest();
  tree_.disk_.close(std::move(file_));
  tree_.add(path_, {digest, tree_.needsWriting(path_, digest) ? temporary_ : ""});
}

StagedTree::Remarks StagedTree::commit(const std::string& last, const std::vector<std::string>& earlier) {
  Remarks remarks;
  std::vector<std::string> changing;
  for (const auto& [path, staged] : staged_) {
    if (staged.temporary.empty() && tree_.sharedMode() != 0666) tree_.narrowMode(path, tree_.sharedMode());
    if (staged.temporary.empty()) continue;
    changing.push_back(path);
    tree_.makeFolders(folderOf(path));
    tree_.announce(path, staged.digest);
    if (force_ && !tree_.conflictWith(tree_.inspect(path), path, false).empty())
      remarks.emplace_back(printable(tree_.locate(path)), keepOverwritten(tree_, path));
  }
  std::stable_partition(changing.begin(), changing.end(), [&](const std::string& path) { return path != last; });
  std::set<std::string> leaving(changing.begin(), changing.end());
  std::set<std::string> edited;
  const auto addIfStale = [&](const std::string& path) {
    using enum OutputTree::Occupant::Kind;
    const OutputTree::Occupant::Kind kind = staged_.contains(path) ? Nothing : tree_.inspect(path).kind;
    if (kind == Ours) leaving.insert(path);
    if (kind == Edited && edited.insert(path).second)
      remarks.emplace_back(printable(tree_.locate(path)),
                           diagnose(Code::StaleOutput, {}, "it was edited after cobfree wrote it"));
  };
  std::ranges::for_each(earlier, addIfStale);
  for (const auto& [path, entry] : tree_.manifest()) addIfStale(path);

  const Uninterrupted hold;
  std::vector<std::pair<std::string, std::string>> moves;
  const auto move = [&](const std::string& from, const std::string& to) {
    disk_.rename(from, to);
    moves.emplace_back(from, to);
  };
  try {
    // `last` leaves first, so that after a kill nothing leads a reader into half of each.
    if (leaving.erase(last) > 0 && statusOf(tree_.locate(last))) move(tree_.locate(last), newTemporary());
    for (const std::string& path : leaving) {
      if (statusOf(tree_.locate(path))) move(tree_.locate(path), newTemporary());
    }
    for (const std::string& path : changing) move(staged_[path].temporary, tree_.locate(path));
  } catch (const std::system_error&) {
    for (; !moves.empty(); moves.pop_back()) disk_.rename(moves.back().second, moves.back().first);
    throw;
  }
  Manifest& manifest = tree_.manifest();
  std::erase_if(manifest,
                [&](const auto& entry) { return !staged_.contains(entry.first) && !edited.contains(entry.first); });
  for (const auto& [path, staged] : staged_) {
    if (staged.kept && !touched_) continue;
    manifest[path] = {WrittenFile(staged.digest, statusAt(tree_.locate(path)))};
  }
  clear();
  return remarks;
}

SplicedFile::SplicedFile(OutputTree& tree, StagedTree& staged, std::string path)
    : staged_(staged), path_(std::move(path)) {
  if (staged.isIntact(path_)) earlier_ = File::open(tree.locate(path_));
}

StagedTree::Writer& SplicedFile::writer() {
  constexpr std::size_t kPartSize = std::size_t{1} << 20;
  if (writer_) return *writer_;
  StagedTree::Writer& writer = writer_.emplace(staged_, path_);
  for (std::size_t at = 0; at < size_; at += kPartSize)
    writer.write(earlier_.read(at, std::min(kPartSize, size_ - at)).view());
  return writer;
}

Section SplicedFile::add(std::string_view bytes) {
  if (!bytes.empty() && (writer_ || !hasEarlier() || earlier_.read(size_, bytes.size()).view() != bytes))
    writer().write(bytes);
  return {std::exchange(size_, size_ + bytes.size()), bytes.size()};
}

Section SplicedFile::reuse(Section earlier) {
  if (earlier.size > 0 && (writer_ || earlier.offset != size_))
    writer().write(earlier_.read(earlier.offset, earlier.size).view());
  return {std::exchange(size_, size_ + earlier.size), earlier.size};
}

void SplicedFile::close(bool wanted) {
  if (size_ == 0 && !wanted) return;
  if (!writer_ && hasEarlier() && earlier_.status().size == size_) return staged_.keep(path_);
  writer().close();
}

}  // namespace cobfree
