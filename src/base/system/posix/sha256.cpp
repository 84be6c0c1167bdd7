#include <fmt/format.h>

#include "base/system/files.h"

// The plain interface needs no configuration file and no loadable provider, so it also works in a static program.
#define OPENSSL_API_COMPAT 0x10101000L
#include <fmt/ranges.h>
#include <openssl/sha.h>

#include <array>

namespace cobfree {

std::string sha256Of(std::string_view bytes) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256_CTX context;
  SHA256_Init(&context);
  SHA256_Update(&context, bytes.data(), bytes.size());
  SHA256_Final(digest.data(), &context);
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace cobfree
