#include "runtime/base/support/errors.h"

namespace spc {

void failAssertion(const char* condition, const char* file, int line) {
  throw InternalError(std::string("internal error at ") + file + ":" + std::to_string(line) + ": " +
                      condition);
}

} // namespace spc
