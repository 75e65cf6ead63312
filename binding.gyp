{
  "variables": {
    "avx2_copy%": 1,
    "kernel_sources": ["<!@(node scripts/kernel-sources.mjs)"],
    "compiler_flags": ["-std=c++20", "-O3", "-fvisibility=hidden", "-fno-math-errno", "-ffp-contract=fast",
                       "-Wall", "-Wextra", "<!@(node -p \"process.env.EDDYLINE_CXXFLAGS ?? ''\")"]
  },
  "target_defaults": {
    "cflags!": ["-fno-exceptions", "-fno-omit-frame-pointer"],
    "cflags_cc!": ["-fno-exceptions", "-fno-rtti", "-std=gnu++17"],
    "cflags_cc": ["<@(compiler_flags)"],
    "xcode_settings": {
      "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
      "GCC_ENABLE_CPP_RTTI": "YES",
      "MACOSX_DEPLOYMENT_TARGET": "11.0",
      "CLANG_CXX_LANGUAGE_STANDARD": "c++20",
      "OTHER_CPLUSPLUSFLAGS": ["<@(compiler_flags)"]
    },
    # Microsoft's own compiler has no vector extensions.
    "configurations": {"Release": {"msbuild_toolset": "ClangCL"}},
    "msvs_settings": {
      "VCCLCompilerTool": {
        "ExceptionHandling": 1,
        "RuntimeTypeInfo": "true",
        "AdditionalOptions": ["/std:c++20", "/clang:-O3", "/clang:-fno-math-errno", "/clang:-ffp-contract=fast"]
      }
    },
    "conditions": [["OS=='win'", {"defines": ["NOMINMAX", "_USE_MATH_DEFINES"], "defines!": ["_HAS_EXCEPTIONS=0"]}]]
  },
  "targets": [
    {
      # The baseline is linked first, so that the linker keeps its copy of each standard-library template.
      "target_name": "eddyline",
      "sources": ["native/addon/binding.cpp", "<@(kernel_sources)"],
      "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS", "EDDY_INSTRUCTIONS=baseline"],
      "conditions": [["target_arch=='x64' and avx2_copy==1", {"dependencies": ["kernel_avx2"]}]]
    }
  ],
  "conditions": [
    ["target_arch=='x64' and avx2_copy==1", {
      "targets": [
        {
          "target_name": "kernel_avx2",
          "type": "static_library",
          "sources": ["<@(kernel_sources)"],
          "defines": ["eddy=eddy_avx2", "EDDY_INSTRUCTIONS=avx2"],
          "cflags_cc": ["-mavx2", "-mfma"],
          "xcode_settings": {"OTHER_CPLUSPLUSFLAGS": ["-mavx2", "-mfma"]},
          "msvs_settings": {"VCCLCompilerTool": {"AdditionalOptions": ["/arch:AVX2"]}}
        }
      ]
    }]
  ]
}
