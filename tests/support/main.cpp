#include <gmock/gmock.h>

#include <cstdlib>

int main(int count, char** words) {
  // The properties try the same cases on every run, unless RC_PARAMS asks for others.
  ::setenv("RC_PARAMS", "seed=1985 max_success=150", 0);  // NOLINT(concurrency-mt-unsafe): there is one thread yet
  testing::InitGoogleMock(&count, words);
  return RUN_ALL_TESTS();
}
