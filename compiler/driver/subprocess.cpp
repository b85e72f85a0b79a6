#include "compiler/driver/subprocess.h"

#include "runtime/base/host/output_file.h"
#include "runtime/base/support/errors.h"
#include "runtime/base/text/file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

namespace spc::driver {
namespace {

std::vector<char*> argumentVector(const std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (const std::string& word : words)
    pointers.push_back(const_cast<char*>(word.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

} // namespace

void runLinker(const std::vector<std::string>& command) {
  std::string log = pathInMemory({});
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  // A parent that ignores this signal would hide the exit status.
  std::signal(SIGCHLD, SIG_DFL);
  pid_t child = 0;
  int failure =
      posix_spawnp(&child, command[0].c_str(), &actions, nullptr, argumentVector(command).data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0)
    throw UserError(fmt::format("cannot run '{}' to link the program: {}", command[0],
                                std::generic_category().message(failure)),
                    {}, "help: install g++, or name a C++ compiler in SPC_CXX");
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0)
    throw UserError(fmt::format("'{}' could not link the program", command[0]), {},
                    text::readFile(log, UINT64_MAX));
}

std::string pathInMemory(std::string_view bytes) {
  int descriptor = memfd_create("spc", 0);
  if (descriptor < 0)
    text::failOnFile("make a file in memory", {});
  std::string path = fmt::format("/proc/self/fd/{}", descriptor);
  host::writeAll(descriptor, bytes, path);
  return path;
}

void replaceProcess(const std::string& path, const std::vector<std::string>& arguments) {
  execv(path.c_str(), argumentVector(arguments).data());
}

} // namespace spc::driver
