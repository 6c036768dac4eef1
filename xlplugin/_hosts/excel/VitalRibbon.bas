' The ribbon's buttons.
Option Explicit
Option Private Module

Public Sub VitalNewClicked(control As IRibbonControl)
    On Error GoTo Failed
    NewFromTemplate control.Tag
    Exit Sub
Failed:
    MsgBox "The template could not be opened: " & Err.Description, vbExclamation, "vitalxl"
End Sub

Public Sub VitalExplainClicked(control As IRibbonControl)
    If ActiveCell Is Nothing Then Exit Sub
    MsgBox VitalExplanation(ActiveCell), vbInformation, "vitalxl"
End Sub

Public Sub VitalRelinkClicked(control As IRibbonControl)
    Dim Failures As Long, Report As String
    If ActiveWorkbook Is Nothing Then Exit Sub
    Report = VitalRelink(ActiveWorkbook, Failures) & " formulas now use this computer's add-in."
    If Failures > 0 Then Report = Report & " " & Failures & " could not be entered again. Is a sheet protected?"
    MsgBox Report, vbInformation, "vitalxl"
End Sub

Public Sub VitalReconnectClicked(control As IRibbonControl)
    MsgBox VitalReconnect(), vbInformation, "vitalxl"
End Sub

Public Sub VitalSelfTestClicked(control As IRibbonControl)
    MsgBox VitalSelfTest(), vbInformation, "vitalxl self-test"
End Sub

Private Function NewFromTemplate(ByVal Template As String) As Workbook
    Dim Book As Workbook
    Set Book = Workbooks.Add(VitalTemplates() & Application.PathSeparator & Template & ".xlsx")
    VitalRelinkOnOpening Book
    Set NewFromTemplate = Book
End Function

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

' A cell keeps no message, so it is calculated again to hear the cause.
Public Function VitalExplanation(ByVal Cell As Object) As String
    Dim Causes As String, Findings As String
    If Not IsError(Cell.Value) And Not Cell.HasFormula And Not VitalSpills(Cell) Then
        VitalExplanation = "This cell holds no error."
        Exit Function
    End If
    Causes = VitalTakeCauses()
    Findings = TakeFindings()
    ' A result that was kept would not reach Python, which has the findings.
    VitalForgetResults
    If VitalSpills(Cell) Then
        Cell.SpillParent.Calculate
    ElseIf Cell.HasArray Then
        Cell.CurrentArray.Calculate
    Else
        Cell.Calculate
    End If
    Causes = VitalTakeCauses()
    Findings = TakeFindings()
    If Not IsError(Cell.Value) Then
        Causes = "This cell holds no error."
    ElseIf Causes = "" Then
        Causes = "No vitalxl function in this cell failed. Look at the cells it uses. For #NAME?, try Relink."
    End If
    If Findings <> "" Then Causes = Causes & vbCrLf & vbCrLf & Findings
    VitalExplanation = Causes
End Function

' The warnings and notes from reading ranges, since this was last called.
Private Function TakeFindings() As String
    Dim Answer As Variant, Complaint As String
    Answer = VitalAsk("vital_take_findings", Array(), Complaint)
    If VarType(Answer) = vbString Then TakeFindings = Answer
End Function

' PASS, or FAIL and why. vitalxl doctor runs this too.
Public Function VitalSelfTest() As String
    Dim Book As Workbook, Causes As String, Verdict As String
    On Error GoTo Failed
    VitalAllowStart
    Set Book = NewFromTemplate("functions")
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
