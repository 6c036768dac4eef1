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

Public Sub VitalSelfTestClicked(control As IRibbonControl)
    MsgBox VitalSelfTest(), vbInformation, "vitalxl self-test"
End Sub

Private Function NewFromTemplate(ByVal Template As String) As Workbook
    Dim Book As Workbook, Failures As Long
    Set Book = Workbooks.Add(VitalTemplates() & Application.PathSeparator & Template & ".xlsx")
    VitalRelink Book, Failures
    Set NewFromTemplate = Book
End Function

' A cell keeps no message, so it is calculated again to hear the cause.
Public Function VitalExplanation(ByVal Cell As Object) As String
    Dim Causes As String
    If Not IsError(Cell.Value) Then
        VitalExplanation = "This cell holds no error."
        Exit Function
    End If
    Causes = VitalTakeCauses()
    If VitalSpills(Cell) Then
        Cell.SpillParent.Calculate
    ElseIf Cell.HasArray Then
        Cell.CurrentArray.Calculate
    Else
        Cell.Calculate
    End If
    Causes = VitalTakeCauses()
    If Causes = "" Then Causes = "No vitalxl function in this cell failed. Look at the cells it uses. For #NAME?, try Relink."
    VitalExplanation = Causes
End Function

' PASS, or FAIL and why. vitalxl doctor runs this too.
Public Function VitalSelfTest() As String
    Dim Book As Workbook, Causes As String
    On Error GoTo Failed
    Set Book = NewFromTemplate("functions")
    Causes = VitalTakeCauses()
    Application.CalculateFull
    VitalSelfTest = Trim$(CStr(Book.Names("result").RefersToRange.Value) & " " & VitalTakeCauses())
    Exit Function
Failed:
    VitalSelfTest = "FAIL " & Err.Description
End Function
