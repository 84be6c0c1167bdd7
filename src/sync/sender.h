#pragma once

#include "portfolio/destination.h"
#include "sync/upload.h"

namespace cobfree {

/// Hands on to `inner` only what is safe to send, and with `changedOnly` only what differs from the host's.
class Sender : public FullDestination {
 public:
  Sender(std::unique_ptr<Destination> inner, const Upload& upload, const Portfolio& tree, bool changedOnly)
      : inner_(std::move(inner)),
        upload_(upload),
        tree_(tree),
        changedOnly_(changedOnly),
        differs_(tree.members.size()) {}

  std::vector<std::vector<std::size_t>> waves(Library& library) override { return inner_->waves(library); }
  void deliver(const Delivery& delivery, MemberResult& result) override;
  Closing close() override;

 private:
  std::unique_ptr<Destination> inner_;
  const Upload& upload_;
  const Portfolio& tree_;
  bool changedOnly_;
  std::vector<char> differs_;
};

}  // namespace cobfree
