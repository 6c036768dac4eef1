' Starting Python. xlwings' DLL hands it Excel's current folder and environment, and neither will do.
Option Explicit
Option Private Module

Private Declare PtrSafe Function GetCurrentDirectoryW Lib "kernel32" (ByVal Size As Long, ByVal Buffer As LongPtr) As Long
Private Declare PtrSafe Function SetCurrentDirectoryW Lib "kernel32" (ByVal Folder As LongPtr) As Long
Private Declare PtrSafe Function GetEnvironmentVariableW Lib "kernel32" (ByVal Key As LongPtr, ByVal Buffer As LongPtr, ByVal Size As Long) As Long
Private Declare PtrSafe Function SetEnvironmentVariableW Lib "kernel32" (ByVal Key As LongPtr, ByVal Content As LongPtr) As Long

Private Const LONGEST As Long = 32767
Private Const FOLDER_VARIABLES As String = "VITALXL_HOME USERPROFILE APPDATA LOCALAPPDATA TEMP TMP"

' The server, or Nothing and the reason.
Public Function VitalStartServer(ByRef Failure As String) As Object
    Dim Before As String, Beside As String, Length As Long
    Before = Space$(LONGEST)
    Length = GetCurrentDirectoryW(LONGEST, StrPtr(Before))
    Before = Left$(Before, Length)
    On Error GoTo Failed
    SpellOutFolders
    ' A process locks the folder that it starts in, which would often be a workbook's.
    Beside = ParentFolder(VitalInterpreter())
    SetCurrentDirectoryW StrPtr(Beside)
    Set VitalStartServer = XLPy()
    SetCurrentDirectoryW StrPtr(Before)
    Exit Function
Failed:
    Failure = "Python could not be started: " & Err.Description
    SetCurrentDirectoryW StrPtr(Before)
End Function

' The DLL garbles letters outside the code page, so these also go as hexadecimal, for server.py.
Private Sub SpellOutFolders()
    Dim Variable As Variant, Key As String, Content As String, Spelt As String, i As Long, Length As Long
    For Each Variable In Split(FOLDER_VARIABLES)
        Key = Variable
        Content = Space$(LONGEST)
        Length = GetEnvironmentVariableW(StrPtr(Key), StrPtr(Content), LONGEST)
        If Length > 0 Then Spelt = Spelt & " " & Key & "="
        For i = 1 To Length
            Spelt = Spelt & Right$("000" & Hex$(AscW(Mid$(Content, i, 1))), 4)
        Next i
    Next Variable
    Key = "VITALXL_FOLDERS"
    SetEnvironmentVariableW StrPtr(Key), StrPtr(Spelt)
End Sub
