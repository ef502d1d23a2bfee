; Installs for the current user alone, so it needs no administrator. windows.py defines the values in ${...}.

Target amd64-unicode
SetCompressor ${COMPRESSOR}
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

!define APP_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\wdmgui"
!define ENDING_KEY "Software\Classes\.wdm"
!define FILE_TYPE "wdmgui.network"
!define FILE_TYPE_KEY "Software\Classes\${FILE_TYPE}"
!define WINDOW "$INSTDIR\wdmgui-window.exe"
!define ASSOCIATIONS_CHANGED 0x08000000

Name "wdmgui ${VERSION}"
BrandingText " "
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\wdmgui"
InstallDirRegKey HKCU "${APP_KEY}" "InstallLocation"

!define MUI_ICON "${WORK}/wdmgui.ico"
!define MUI_UNICON "${WORK}/wdmgui.ico"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_FINISHPAGE_RUN_TEXT "Open wdmgui"
!define MUI_FINISHPAGE_TEXT "wdmgui is in the Start menu, and a double-click on a .wdm file opens it."
!define MUI_UNCONFIRMPAGE_TEXT_TOP "wdmgui will be removed. Your networks and preferences will stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a library that is in use, and every process of wdmgui uses this one.
!macro WaitUntilClosed
    ${DoWhile} ${FileExists} "$INSTDIR\runtime\${PYTHON_DLL}"
        ClearErrors
        FileOpen $0 "$INSTDIR\runtime\${PYTHON_DLL}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
                "wdmgui is open, or you may not change its folder. Close wdmgui and try again." /SD IDCANCEL IDCANCEL`
            Abort "Nothing was changed."
        ${EndIf}
    ${Loop}
!macroend

!macro TellExplorer
    System::Call "shell32::SHChangeNotify(i ${ASSOCIATIONS_CHANGED}, i 0, p 0, p 0)"
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
        MessageBox MB_ICONSTOP "wdmgui needs Windows 10 or later." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Section "Install"
    !insertmacro WaitUntilClosed
    ; An earlier version's own uninstaller knows which files it brought. "_?=" lets us wait for it.
    ${If} ${FileExists} "$INSTDIR\uninstall-wdmgui.exe"
        DetailPrint "Removing the version that is installed"
        SetDetailsPrint none
        ExecWait '"$INSTDIR\uninstall-wdmgui.exe" /S _?=$INSTDIR'
        SetDetailsPrint lastused
    ${EndIf}

    SetOutPath "$INSTDIR"
    WriteUninstaller "$INSTDIR\uninstall-wdmgui.exe"
    DetailPrint "Copying files"
    SetDetailsPrint none ; naming thousands of files takes longer than writing them
    File /r "${PROGRAM}/*"

    SetOutPath "$DOCUMENTS" ; the shortcut starts here, and so does the first Save dialog
    CreateShortcut "$SMPROGRAMS\wdmgui.lnk" "${WINDOW}"

    WriteRegStr HKCU "${ENDING_KEY}" "" "${FILE_TYPE}"
    WriteRegStr HKCU "${FILE_TYPE_KEY}" "" "WDM network"
    WriteRegStr HKCU "${FILE_TYPE_KEY}\DefaultIcon" "" "${WINDOW},0"
    WriteRegStr HKCU "${FILE_TYPE_KEY}\shell\open\command" "" '"${WINDOW}" "%1"'
    !insertmacro TellExplorer

    WriteRegStr HKCU "${APP_KEY}" "DisplayName" "wdmgui"
    WriteRegStr HKCU "${APP_KEY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${APP_KEY}" "DisplayIcon" "${WINDOW},0"
    WriteRegStr HKCU "${APP_KEY}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${APP_KEY}" "UninstallString" '"$INSTDIR\uninstall-wdmgui.exe"'
    WriteRegStr HKCU "${APP_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall-wdmgui.exe" /S'
    WriteRegDWORD HKCU "${APP_KEY}" "EstimatedSize" ${KILOBYTES}
    WriteRegDWORD HKCU "${APP_KEY}" "NoModify" 1
    WriteRegDWORD HKCU "${APP_KEY}" "NoRepair" 1
SectionEnd

Section "Uninstall"
    !insertmacro WaitUntilClosed
    DetailPrint "Removing files"
    SetDetailsPrint none
    !include "${WORK}/removal.nsh"
    Delete "$INSTDIR\uninstall-wdmgui.exe"
    RMDir "$INSTDIR"

    ; If wdmgui has since been installed in another folder, the shortcut and the keys belong to that copy.
    ReadRegStr $0 HKCU "${APP_KEY}" "InstallLocation"
    ${If} $0 == $INSTDIR
        Delete "$SMPROGRAMS\wdmgui.lnk"
        DeleteRegKey HKCU "${APP_KEY}"
        DeleteRegKey HKCU "${FILE_TYPE_KEY}"
        ReadRegStr $0 HKCU "${ENDING_KEY}" ""
        ${If} $0 == "${FILE_TYPE}"
            DeleteRegValue HKCU "${ENDING_KEY}" ""
            DeleteRegKey /ifempty HKCU "${ENDING_KEY}"
        ${EndIf}
        !insertmacro TellExplorer
    ${EndIf}
    SetDetailsPrint both ; for the word "Completed"
SectionEnd
