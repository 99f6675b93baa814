#include <gtest/gtest.h>
#include <socle/elements/common/runtime.h>

int main(int argc, char** argv) {
  const socle::Runtime runtime(argc, argv);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
