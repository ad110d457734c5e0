#include <memory>

#include "commands.hpp"
#include "output.hpp"
#include "request.hpp"

namespace subdef::cli {

Command check_command() {
  const auto request = std::make_shared<Request>();
  return {"check", "Report syntax and type errors only", request->input_flags(), [request] {
            if (request->ask([&] { return request->load(); }) != nullptr)
              print(request->json ? "{\"errors\": []}\n" : request->file + ": no errors\n");
          }};
}

}  // namespace subdef::cli
