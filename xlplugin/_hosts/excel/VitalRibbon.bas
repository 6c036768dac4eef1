' The ribbon's buttons.
Option Explicit
Option Private Module

Public Sub VitalActionClicked(control As IRibbonControl)
    VitalRunAction control.Tag
End Sub

Public Sub VitalReconnectClicked(control As IRibbonControl)
    MsgBox VitalReconnect(), vbInformation, "vitalxl"
End Sub

Public Sub VitalSelfTestClicked(control As IRibbonControl)
    MsgBox VitalSelfTest(), vbInformation, "vitalxl self-test"
End Sub

Public Function VitalReconnect() As String
    Dim Version As Variant, Complaint As String
    VitalAllowStart
    Version = VitalAsk("VITAL_VERSION", Array(), Complaint)
    VitalReconnect = Complaint
    If Complaint <> "" Then Exit Function
    VitalForgetResults
    If Not ActiveWorkbook Is Nothing Then Application.CalculateFull
    VitalReconnect = "vitalxl " & Version & " answers."
End Function

' PASS, or FAIL and why. vitalxl doctor runs this too.
Public Function VitalSelfTest() As String
    Dim Book As Workbook, Causes As String, Verdict As String
    On Error GoTo Failed
    VitalAllowStart
    Set Book = Workbooks.Add(VitalTemplates() & Application.PathSeparator & "functions.xlsx")
    VitalRelinkOnOpening Book
    Causes = VitalTakeCauses()
    VitalForgetResults
    VitalAnswers = 0
    Application.CalculateFull
    Verdict = CStr(Book.Names("result").RefersToRange.Value)
    ' The file holds a stored PASS, which proves nothing about this computer.
    If Verdict = "PASS" And VitalAnswers <= UBound(Split(Trim$(VitalNames()))) Then Verdict = "FAIL Excel did not call every function."
    VitalSelfTest = Trim$(Verdict & " " & VitalTakeCauses())
    Exit Function
Failed:
    VitalSelfTest = "FAIL " & Err.Description
End Function
