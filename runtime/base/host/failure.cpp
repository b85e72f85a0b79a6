#include "runtime/base/host/failure.h"

namespace spc::host {

ExitStatus Failure::exitStatus() const {
  if (kind == Kind::Rejected || kind == Kind::False)
    return Refuted;
  return kind == Kind::Bug ? OwnBug : BadInput;
}

const char* Failure::status() const {
  return kind == Kind::Rejected ? "rejected" : kind == Kind::False ? "false" : "error";
}

Failure currentFailure() {
  using Kind = Failure::Kind;
  try {
    throw;
  } catch (const UserError& error) {
    return {Kind::Error, error.what(), error.place, error.detail};
  } catch (const FalseStatement& error) {
    return {Kind::False, error.what(), error.place};
  } catch (const Rejection& error) {
    return {Kind::Rejected, error.what()};
  } catch (const std::bad_alloc&) {
    return {Kind::OutOfMemory, "out of memory"};
  } catch (const std::length_error&) {
    return {Kind::OutOfMemory, "out of memory"};
  } catch (const std::runtime_error& error) {
    // The system refused something, such as a thread.
    return {Kind::Error, error.what()};
  } catch (const std::exception& error) {
    return {Kind::Bug, error.what(), {}, "note: this is a bug in spc"};
  } catch (...) {
    return {Kind::Bug, "unknown exception", {}, "note: this is a bug in spc"};
  }
}

} // namespace spc::host
