#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "base/system/files.h"
#include "base/system/windows/calls.h"

namespace cobfree {

std::string sha256Of(std::string_view bytes) {
  const auto expect = [](NTSTATUS status) {
    if (status < 0) throw RunError("Windows cannot compute SHA-256");
  };
  static BCRYPT_ALG_HANDLE algorithm = [&] {
    BCRYPT_ALG_HANDLE opened = nullptr;
    expect(::BCryptOpenAlgorithmProvider(&opened, BCRYPT_SHA256_ALGORITHM, nullptr, 0));
    return opened;
  }();
  std::array<unsigned char, 32> digest{};
  expect(::BCryptHash(algorithm, nullptr, 0, std::bit_cast<PUCHAR>(bytes.data()), static_cast<ULONG>(bytes.size()),
                      digest.data(), digest.size()));
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace cobfree
