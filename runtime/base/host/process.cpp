#include "runtime/base/host/process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <gmp.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <random>

namespace spc::host {
namespace {

/// A signal handler can take no lock, so these are fixed slots. Paths beyond them are still removed
/// by their destructors.
std::atomic<const char*> temporaryPaths[256];
char errorPrefix[256];

void writeError(std::string_view text) {
  [[maybe_unused]] ssize_t written = write(STDERR_FILENO, text.data(), text.size());
}

void* requireMemory(void* memory) {
  if (memory == nullptr)
    exitNow("out of memory", BadInput);
  return memory;
}

[[noreturn]] void onTerminate() {
  try {
    if (std::exception_ptr thrown = std::current_exception())
      std::rethrow_exception(thrown);
  } catch (const std::bad_alloc&) {
    exitNow("out of memory", BadInput);
  } catch (const std::runtime_error& error) {
    // This is how a worker thread that cannot start another one fails.
    exitNow(error.what(), BadInput);
  } catch (const std::exception& error) {
    exitNow(error.what(), OwnBug);
  }
  exitNow("internal error", OwnBug);
}

} // namespace

void guardProcess(std::string_view programName) {
  fmt::format("{}: error: ", programName).copy(errorPrefix, sizeof errorPrefix - 1);
  // A closed standard stream's number would go to the next file opened, and messages into that file.
  for (int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(stream, F_GETFD) < 0)
      open("/dev/null", O_RDONLY);
  for (int number : {SIGINT, SIGTERM, SIGHUP})
    if (std::signal(number, [](int caught) { exitNow("interrupted", 128 + caught); }) == SIG_IGN)
      std::signal(number, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::set_terminate(onTerminate);
  // GMP aborts by default, and cannot pass an exception on.
  mp_set_memory_functions(
      [](size_t size) { return requireMemory(std::malloc(size)); },
      [](void* memory, size_t, size_t size) { return requireMemory(std::realloc(memory, size)); }, nullptr);
}

void exitNow(std::string_view message, int status) {
  for (std::atomic<const char*>& slot : temporaryPaths)
    if (const char* path = slot.load())
      unlink(path);
  // On a terminal, a progress bar or `^C` may be on the line.
  writeError(isatty(STDERR_FILENO) != 0 ? "\r\x1b[K" : "");
  writeError(errorPrefix);
  writeError(message);
  writeError("\n");
  _exit(status);
}

TemporaryPath::TemporaryPath(const std::string& folder)
    : TemporaryPath(
          Made{fmt::format("{}/.spc-{:08x}{:08x}", folder, std::random_device()(), std::random_device()())}) {
}

TemporaryPath::TemporaryPath(Made file) : path_(std::move(file.path)) {
  for (std::atomic<const char*>& slot : temporaryPaths)
    if (const char* vacant = nullptr; slot.compare_exchange_strong(vacant, path_.c_str()))
      break;
}

TemporaryPath::~TemporaryPath() {
  unlink(path_.c_str());
  for (std::atomic<const char*>& slot : temporaryPaths)
    if (const char* own = path_.c_str(); slot.compare_exchange_strong(own, nullptr))
      break;
}

} // namespace spc::host
