// The Node binding of the C interface. It knows no kernel function by name.
#include <napi.h>

#include <unordered_map>

#include "../kernel.h"

#ifdef _WIN32
#include <windows.h>
#endif

namespace {

#ifdef EDDY_PETSC
// That addon is built where it runs, for one instruction set.
const EddyInterface* chooseInterface(bool) { return EDDY_ENTRY(EDDY_INSTRUCTIONS)(); }
#else
const EddyInterface* chooseInterface([[maybe_unused]] bool portable) {
#if defined(__x86_64__) && defined(_WIN32)
  // clang-cl does not link the runtime behind __builtin_cpu_supports. Processors with AVX2 have FMA.
  if (!portable && IsProcessorFeaturePresent(PF_AVX2_INSTRUCTIONS_AVAILABLE)) return eddy_interface_avx2();
#elif defined(__x86_64__)
  if (!portable && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return eddy_interface_avx2();
#endif
  return eddy_interface_baseline();
}
#endif

class Connection : public Napi::ObjectWrap<Connection> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(env, "Connection",
                       {InstanceMethod<&Connection::call>("call"), InstanceMethod<&Connection::message>("message"),
                        InstanceMethod<&Connection::buffer>("buffer"), InstanceMethod<&Connection::forget>("forget"),
                        InstanceMethod<&Connection::close>("close")});
  }

  // new Connection(portable): `portable` keeps to the baseline instruction set.
  explicit Connection(const Napi::CallbackInfo& info)
      : ObjectWrap(info), kernel_(chooseInterface(info[0].ToBoolean())), context_(kernel_->open()) {
    if (!context_) throw Napi::Error::New(info.Env(), "out of memory");
    Napi::Array names = Napi::Array::New(info.Env());
    for (uint32_t i = 0; kernel_->name(i); i++) names[i] = kernel_->name(i);
    info.This().As<Napi::Object>().Set("names", names);
    info.This().As<Napi::Object>().Set("instructions", kernel_->instructions);
  }

  ~Connection() override {
    if (context_) kernel_->close(context_);
  }

 private:
  static int integer(const Napi::Value& value) { return value.As<Napi::Number>().Int32Value(); }

  void* context(Napi::Env env) const {
    if (!context_) throw Napi::Error::New(env, "the kernel is closed");
    return context_;
  }

  Napi::Value call(const Napi::CallbackInfo& info) {
    return Napi::Number::New(info.Env(), kernel_->call(context(info.Env()), integer(info[0]), integer(info[1])));
  }

  Napi::Value message(const Napi::CallbackInfo& info) {
    return Napi::String::New(info.Env(), kernel_->message(context(info.Env())));
  }

  // An array's memory, without a copy; handle 0 gives the arguments.
  Napi::Value buffer(const Napi::CallbackInfo& info) {
    const int handle = integer(info[0]);
    void* open = context(info.Env());
    if (!buffers_.count(handle)) {
      size_t bytes = EDDY_MAX_ARGUMENTS * sizeof(double);
      void* data = handle == 0 ? kernel_->arguments(open) : kernel_->data(open, handle, &bytes);
      if (!data) throw Napi::Error::New(info.Env(), "the handle names no array");
      buffers_[handle] = Napi::Persistent(Napi::ArrayBuffer::New(info.Env(), data, bytes));
    }
    return buffers_[handle].Value();
  }

  // Detaches an array's views before its memory is released.
  void forget(const Napi::CallbackInfo& info) {
    if (auto held = buffers_.extract(integer(info[0]))) held.mapped().Value().Detach();
  }

  void close(const Napi::CallbackInfo&) {
    for (auto& held : buffers_) held.second.Value().Detach();
    buffers_.clear();
    if (context_) kernel_->close(context_);
    context_ = nullptr;
  }

  const EddyInterface* kernel_;
  void* context_;
  std::unordered_map<int, Napi::Reference<Napi::ArrayBuffer>> buffers_;
};

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  exports.Set("Connection", Connection::define(env));
  return exports;
}

}  // namespace

NODE_API_MODULE(eddyline, initialize)
