#pragma once

#include <gtest/gtest.h>

#include <functional>

namespace spc::test {

/// A test with a working folder of its own.
class InScratchFolder : public testing::Test {
protected:
  void SetUp() override;
  void TearDown() override;

  static void save(const std::string& name, std::string_view bytes);

private:
  std::string folder_;
};

/// What `work` returns, or the rendered UserError that it throws.
std::string outcomeOf(const std::function<std::string()>& work);

} // namespace spc::test
