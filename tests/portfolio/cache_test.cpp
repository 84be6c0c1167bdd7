#include "portfolio/cache.h"

#include "support/examples.h"

namespace cobfree::test {
namespace {

std::string storedCache() {
  Cache cache;
  cache.put(digestOf("one"), "two\nlines");
  cache.put(digestOf("other"), {});
  return cache.takeNews().value();
}

TEST(Cache, KeepsWhatARunHasUsed) {
  Cache second([] { return Bytes(storedCache()); });
  EXPECT_EQ(second.find(digestOf("one")), "two\nlines");
  const std::string news = second.takeNews().value();
  Cache third([&] { return Bytes(news); });
  EXPECT_EQ(third.find(digestOf("other")), std::nullopt);
  EXPECT_EQ(third.find(digestOf("one")), "two\nlines");
  EXPECT_EQ(third.takeNews(), std::nullopt);
}

TEST(Cache, IsEmptyAfterAnyDamage) {
  const std::string text = storedCache();
  for (std::size_t at = 0; at < text.size(); ++at) {
    Cache cache([&] { return Bytes(std::string(text).replace(at, 1, "~")); });
    EXPECT_EQ(cache.find(digestOf("one")), std::nullopt) << at;
  }
}

}  // namespace
}  // namespace cobfree::test
