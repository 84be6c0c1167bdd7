#include <fmt/compile.h>
#include <xxhash.h>

#include "base/text/bytes.h"

// Where the library has it, this makes the same calls choose the widest vectors that the processor offers.
#if defined(COBFREE_XXHASH_DISPATCH)
#include <xxh_x86dispatch.h>
#endif

namespace cobfree {

std::string Digest::text() const { return fmt::format(FMT_COMPILE("{:016x}{:016x}"), high, low); }

Digest digestOf(std::string_view bytes, std::uint64_t seed) {
  const XXH128_hash_t hash = XXH3_128bits_withSeed(bytes.data(), bytes.size(), seed);
  return {hash.high64, hash.low64};
}

Hasher::Hasher() : state_(XXH3_createState(), XXH3_freeState) {
  if (!state_) throw std::bad_alloc();
  XXH3_128bits_reset(static_cast<XXH3_state_t*>(state_.get()));
}

void Hasher::add(std::string_view bytes) {
  XXH3_128bits_update(static_cast<XXH3_state_t*>(state_.get()), bytes.data(), bytes.size());
}

Digest Hasher::digest() const {
  const XXH128_hash_t hash = XXH3_128bits_digest(static_cast<XXH3_state_t*>(state_.get()));
  return {hash.high64, hash.low64};
}

}  // namespace cobfree
