#pragma once

#include "portfolio/read_tree.h"

namespace cobfree {

/// The neighbours of a member that is converted alone, in a tree that no run is about to change. It reads only the
/// books that it is asked about.
class BooksOnDisk : public NoNeighbours {
 public:
  BooksOnDisk(std::vector<std::string> folders, Profile& profile) : folders_(std::move(folders)), profile_(profile) {}

  Reply tell(Question question, std::string_view name) override;

 private:
  bool isConverted(std::string_view name);

  std::vector<std::string> folders_;
  Profile& profile_;
  std::optional<std::multimap<std::string, Member>> members_;  ///< By their keys.
};

}  // namespace cobfree
