#pragma once

#include <stdexcept>
#include <string>

namespace spc {

/// Bad usage or data: exit status 2. `place` is `file`, `file:line:column` or empty, and `detail`
/// holds any lines to print below the message, such as the source line and a caret.
class UserError : public std::runtime_error {
public:
  explicit UserError(const std::string& message, std::string place = {}, std::string detail = {})
      : std::runtime_error(message), place(std::move(place)), detail(std::move(detail)) {}
  std::string place;
  std::string detail;
};

/// An `assert` of the program does not hold: exit status 1.
class FalseStatement : public std::runtime_error {
public:
  FalseStatement(const std::string& message, std::string place)
      : std::runtime_error(message), place(std::move(place)) {}
  std::string place;
};

/// The verifier refuses a proof: exit status 1. Each protocol derives one that names its checks.
class Rejection : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A bug of ours.
class InternalError : public std::logic_error {
public:
  using std::logic_error::logic_error;
};

[[noreturn]] void failAssertion(const char* condition, const char* file, int line);

} // namespace spc

#define SPC_ASSERT(condition)                                                                                \
  ((condition) ? void() : ::spc::failAssertion(#condition, __FILE_NAME__, __LINE__))
#define SPC_UNREACHABLE() ::spc::failAssertion("unreachable", __FILE_NAME__, __LINE__)
