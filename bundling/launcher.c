/* wdmgui.exe and wdmgui-window.exe: run wdmgui on the Python in the folder "runtime" beside them.

   Python runs inside this process, so the taskbar and the Task Manager show wdmgui, and Ctrl+C needs no passing on. */

#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

#define LONGEST_PATH 32768

typedef int (*PythonMain)(int, wchar_t **);

/* The engine starts sys.executable for its own processes, so that must be Python and not this launcher. */
static wchar_t START[] =
    L"import os, sys\n"
    L"sys.executable = os.path.join(sys.prefix, 'python.exe')\n"
    L"os.add_dll_directory(sys.prefix)\n"
    L"from wdmgui.cli.main import main\n"
    L"main()\n";

static PythonMain load_python(void) {
    static const wchar_t library[] = L"\\runtime\\" PYTHON_DLL;
    static wchar_t path[LONGEST_PATH + ARRAYSIZE(library)];
    if (!GetModuleFileNameW(NULL, path, LONGEST_PATH)) {
        return NULL;
    }
    wcscpy(wcsrchr(path, L'\\'), library);
    HMODULE python = LoadLibraryExW(path, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
    if (!python) {
        return NULL;
    }
    return (PythonMain)GetProcAddress(python, "Py_Main");
}

int wmain(int count, wchar_t **arguments) {
    PythonMain python_main = load_python();
    if (!python_main) {
        MessageBoxW(NULL,
                    L"wdmgui cannot load Python from the folder \"runtime\" beside it.\n\n"
                    L"If you opened it inside a zip file, extract the whole zip first. Otherwise, install it again.",
                    L"wdmgui", MB_ICONERROR);
        return 1;
    }
    wchar_t *for_python[count + 3];
    for_python[0] = arguments[0];
    for_python[1] = L"-c";
    for_python[2] = START;
    for (int i = 1; i <= count; i++) { /* the last is the NULL that ends the list */
        for_python[i + 2] = arguments[i];
    }
    return python_main(count + 2, for_python);
}
