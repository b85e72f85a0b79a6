#include "compiler/driver/cache.h"
#include "compiler/driver/commands.h"
#include "compiler/driver/link.h"
#include "compiler/driver/sizes.h"
#include "compiler/driver/subprocess.h"
#include "runtime/base/text/file.h"

namespace spc::driver {

void run(const std::string& program, Request request) {
  // It checks no proof but its own.
  request.options.proofVersion = request.options.proofVersion.value_or(abi::latestProofVersion);
  // The front end always runs: it is what knows which files the program reads today.
  Cache cache;
  Runtime runtime;
  Digest key{};
  std::optional<std::string> executable;
  Hooks hooks;
  hooks.addSizes = [&](const auto& inputs, Defines& defines) {
    addSizesFromData(inputs, request.data, defines);
  };
  hooks.isBuiltAlready = [&](const Defines& defines, const auto& filesRead) {
    runtime = findRuntime(request.options);
    key = cacheKey(program, request.options, defines, filesRead, runtime);
    executable = cache.find(key);
    return executable.has_value();
  };
  Product product = compileAloud(program, request.options, Stage::Object, hooks);
  bool isCached = executable.has_value();
  if (!isCached) {
    executable = linkExecutable(product, request.options, runtime);
    // A run from the cache would not repeat the warning that its proof is unsound.
    isCached = !product.warnsOfVersion && cache.store(key, *executable);
  }

  console::Words arguments{"spc", "run"};
  for (const console::Words& words : {console::wordsFor(request.data), request.forwarded})
    arguments.insert(arguments.end(), words.begin(), words.end());
  if (isCached)
    replaceProcess(cache.pathOf(key), arguments);
  // The entry is gone by now, or the cache's file system runs nothing.
  replaceProcess(pathInMemory(*executable), arguments);
  text::failOnFile("run the compiled program", program);
}

} // namespace spc::driver
