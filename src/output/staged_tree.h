#pragma once

#include <atomic>
#include <boost/core/noncopyable.hpp>
#include <optional>

#include "output/output_tree.h"

namespace cobfree {

/// Files that replace those of a tree all together, or not at all. Until then they lie in its state folder. Safe for
/// several threads. Throws RunError for a file that must not be replaced, and else std::system_error.
class StagedTree : boost::noncopyable {
 public:
  StagedTree(OutputTree& tree, Disk& disk, bool force);
  ~StagedTree();

  void checkReplaceable(const std::string& path);
  /// Whether `path` is as cobfree last wrote it.
  [[nodiscard]] bool isIntact(const std::string& path);
  /// An intact file stays.
  void keep(const std::string& path);
  void put(const std::string& path, std::string_view bytes);

  /// A file that is written in parts.
  class Writer {
   public:
    Writer(StagedTree& tree, std::string path);
    void write(std::string_view bytes);
    void close();

   private:
    void flush(std::string_view bytes);

    StagedTree& tree_;
    std::string path_;
    std::string temporary_;
    File file_;
    Bytes buffer_;
    Hasher hasher_;
  };

  /// What there is to say of files that people edited, each with its name.
  using Remarks = std::vector<std::pair<std::string, Diagnostic>>;

  /// Puts the new files in place, `last` after the others, and removes cobfree's own that were neither kept nor put.
  /// `earlier` are further paths that may be such.
  Remarks commit(const std::string& last, const std::vector<std::string>& earlier);

 private:
  struct Staged {
    Digest digest;
    std::string temporary;  ///< Empty if the file stays.
    bool kept = false;
  };

  std::string newTemporary();
  /// False if the file is there already.
  bool needsWriting(const std::string& path, Digest digest);
  void add(const std::string& path, Staged staged);
  void clear();

  OutputTree& tree_;
  Disk& disk_;
  bool force_;
  std::string folder_;
  std::mutex mutex_;
  std::size_t count_ = 0;
  std::map<std::string, Staged> staged_;
  std::atomic<bool> touched_ = false;  ///< The manifest no longer has the right time of a file that may be kept.
};

/// Where a member stands in a file that all share.
struct Section {
  std::size_t offset = 0;
  std::size_t size = 0;
};

/// A file of a staged tree that is made of sections, most of which the earlier file has already. As long as it is the
/// same as that, nothing is written.
class SplicedFile {
 public:
  SplicedFile(OutputTree& tree, StagedTree& staged, std::string path);

  /// Whether sections of the earlier file can be used.
  [[nodiscard]] bool hasEarlier() const { return earlier_.isOpen(); }
  Section add(std::string_view bytes);
  Section reuse(Section earlier);
  /// An empty file is left out unless it is `wanted`.
  void close(bool wanted = true);

 private:
  StagedTree::Writer& writer();

  StagedTree& staged_;
  std::string path_;
  File earlier_;
  std::optional<StagedTree::Writer> writer_;
  std::size_t size_ = 0;
};

}  // namespace cobfree
